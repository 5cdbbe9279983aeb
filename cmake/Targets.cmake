# Settings that every target of this project shares. All are private: none reaches a consumer.
function(seamwave_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR}/lib/include)
  # Contraction is off so that a multiply-add is fused only where a kernel asks for it.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                         -ffp-contract=off $<$<BOOL:${SEAMWAVE_WARNINGS_AS_ERRORS}>:-Werror>)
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
