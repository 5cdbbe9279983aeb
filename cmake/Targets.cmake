string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set(given_flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}")

# With neither a build type nor an -O flag, CMake would not optimize, and the solver would be many times slower.
set(seamwave_no_build_type "$<STREQUAL:$<CONFIG>,>")
if(given_flags MATCHES "(^| )-O")
  set(seamwave_no_build_type 0)
endif()

# Undoes those flags of a parent project, or of CXXFLAGS, that would break Seamwave: fast math removes the checks
# for NaN and reorders sums, and hidden visibility leaves the shared library with nothing to export.
set(seamwave_overrides "")
if(NOT PROJECT_IS_TOP_LEVEL OR given_flags MATCHES "math|-Ofast|-fcx-|-fvisibility")
  set(seamwave_overrides -fno-fast-math -fvisibility=default)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND seamwave_overrides -fno-cx-limited-range -fno-allow-store-data-races)  # the rest of -Ofast
  endif()
endif()

# Settings that every target of this project shares. All are private: none reaches a consumer.
function(seamwave_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 20 CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                        UNITY_BUILD OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR}/lib/include)
  # Contraction is off so that a multiply-add is fused only where a kernel asks for it.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                         -ffp-contract=off $<$<BOOL:${SEAMWAVE_WARNINGS_AS_ERRORS}>:-Werror>)
  target_compile_options(${target} PRIVATE "$<${seamwave_no_build_type}:-O2;-DNDEBUG>" ${seamwave_overrides})
  target_link_options(${target} PRIVATE ${seamwave_overrides})
endfunction()

# One folder of lib, with its subfolders, as the static library seamwave_<name>.
function(seamwave_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${name}/*.cpp)
  add_library(seamwave_${name} STATIC ${sources})
  seamwave_configure(seamwave_${name})
  target_link_libraries(seamwave_${name} PUBLIC fmt::fmt ${ARGN})
endfunction()

# One folder of tests as the Catch2 program test-<name>. CTest runs each test case by itself.
function(seamwave_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${name}/*.cpp)
  add_executable(test-${name} ${sources})
  seamwave_configure(test-${name})
  target_include_directories(test-${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(test-${name} PRIVATE seamwave_test_main ${ARGN})
  catch_discover_tests(test-${name} TEST_PREFIX "${name}: ")
endfunction()
