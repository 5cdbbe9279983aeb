if(SEAMWAVE_BUILD_FUZZERS)
  find_package(Boost 1.74 REQUIRED)
  find_package(fmt REQUIRED)
  find_package(muparser REQUIRED)
  find_package(TBB REQUIRED)
  # Only what the readers call, which builds in a small part of the time that all of lib would take.
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/io/scene/*.cpp)
  foreach(name chebyshev_fit contact curve fillet gauss outline penalized_spline precision roots smoothing span
               spatial_index spline)
    list(APPEND sources ${PROJECT_SOURCE_DIR}/lib/geometry/${name}.cpp)
  endforeach()
  add_library(seamwave_readers STATIC ${sources} ${PROJECT_SOURCE_DIR}/lib/solver/settings.cpp)
  seamwave_configure(seamwave_readers)
  target_link_libraries(seamwave_readers PUBLIC Boost::headers fmt::fmt muparser::muparser TBB::tbb)
  # toml++ is compiled in, so that the sanitizers see its code and the fuzzer its branches. Its assertions are
  # off, as in Debian's library.
  target_compile_options(seamwave_readers PRIVATE -DTOML_HEADER_ONLY=1 -DTOML_ENABLE_FORMATTERS=0
                         "-DTOML_ASSERT(x)=")
  set(libraries seamwave_readers -fsanitize=fuzzer)
else()
  add_library(seamwave_replay OBJECT replay.cpp)
  seamwave_configure(seamwave_replay)
  target_include_directories(seamwave_replay PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  set(libraries seamwave_replay seamwave_io)
endif()

foreach(reader outline scene)
  add_executable(fuzz-${reader} ${reader}.cpp)
  seamwave_configure(fuzz-${reader})
  target_include_directories(fuzz-${reader} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(fuzz-${reader} PRIVATE ${libraries})
  add_test(NAME "fuzz: the ${reader} reader takes or refuses each input of its corpus"
           COMMAND fuzz-${reader} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${reader})
endforeach()
