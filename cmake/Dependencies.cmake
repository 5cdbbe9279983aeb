# Finds every library that this configuration needs, and names all those that are missing in one message.
set(missing "")

# A macro, so that what the search defines stays in scope. The arguments are find_package's.
macro(seamwave_find name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    string(REGEX MATCH "^[0-9.]+" least_version "${ARGN}")
    string(STRIP "${name} ${least_version}" wanted)
    if(${name}_CONSIDERED_VERSIONS)
      list(GET ${name}_CONSIDERED_VERSIONS 0 other_version)
      string(APPEND wanted " (found ${other_version})")
    endif()
    string(APPEND missing "  ${wanted}\n")
  endif()
endmacro()

seamwave_find(Boost 1.74)
seamwave_find(Eigen3 3.4 NO_MODULE)
seamwave_find(fmt)
seamwave_find(hwy)
seamwave_find(TBB)
seamwave_find(Threads)
seamwave_find(xtensor)

if(SEAMWAVE_BUILD_FILES)
  enable_language(C)  # the search for HDF5 compiles a C program
  seamwave_find(HDF5 COMPONENTS C)
  seamwave_find(muparser)
  seamwave_find(nlohmann_json 3.11)
  seamwave_find(PNG)
  seamwave_find(tomlplusplus 3.3)
  seamwave_find(ZLIB)
  if(SEAMWAVE_BUILD_APPS)
    seamwave_find(CLI11 2.1)
  endif()
  if(SEAMWAVE_BUILD_TESTS)
    seamwave_find(Catch2 2.13)
  endif()
endif()

if(missing)
  message(FATAL_ERROR "Seamwave needs these libraries, with their headers, and CMake cannot find them:\n${missing}"
                      "Install them, or add their folders to CMAKE_PREFIX_PATH. On Debian 12, "
                      "`${PROJECT_SOURCE_DIR}/run packages` installs them.")
endif()
