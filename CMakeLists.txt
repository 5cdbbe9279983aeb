cmake_minimum_required(VERSION 3.25)
project(Seamwave VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Fourth-order FDTD at curved material interfaces")

option(SEAMWAVE_BUILD_FILES "Read scenes and write results; the programs and tests need this" ON)
option(SEAMWAVE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SEAMWAVE_BUILD_APPS "Build the programs and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SEAMWAVE_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
include(cmake/Targets.cmake)

if(SEAMWAVE_BUILD_FILES)
  enable_language(C)  # the search for HDF5 compiles a C program
endif()
add_subdirectory(lib)
if(SEAMWAVE_BUILD_APPS AND SEAMWAVE_BUILD_FILES)
  add_subdirectory(apps)
  add_subdirectory(bench)
endif()
if(SEAMWAVE_BUILD_TESTS AND SEAMWAVE_BUILD_FILES)
  enable_testing()
  add_subdirectory(tests)
endif()
