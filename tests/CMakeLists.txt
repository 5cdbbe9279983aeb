include(Catch)

# Debian ships Catch2's main() compiled.
add_library(seamwave_test_main INTERFACE)
target_link_libraries(seamwave_test_main INTERFACE Catch2::Catch2WithMain)

seamwave_tests(verify seamwave_verify Boost::headers TBB::tbb)
seamwave_tests(io seamwave_io HDF5::HDF5 PNG::PNG)
target_compile_definitions(test-io PRIVATE
                           SEAMWAVE_EVERY_KEY="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus/scene/every_key.toml")
add_subdirectory(fuzz)

seamwave_tests(scenes seamwave_io seamwave_verify)
target_compile_definitions(test-scenes PRIVATE SEAMWAVE_SCENE_FOLDER="${PROJECT_SOURCE_DIR}/apps/scenes")

seamwave_tests(resume seamwave_io TBB::tbb)
target_compile_definitions(test-resume PRIVATE SEAMWAVE_SAMPLE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/resume/format-1")

seamwave_tests(layers)
target_compile_definitions(test-layers PRIVATE SEAMWAVE_LIB_FOLDER="${PROJECT_SOURCE_DIR}/lib")

if(SEAMWAVE_BUILD_APPS)
  seamwave_tests(apps nlohmann_json::nlohmann_json)
  target_compile_definitions(test-apps PRIVATE SEAMWAVE_BIN_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
  add_dependencies(test-apps seamwave-cylinder seamwave-manufactured seamwave-jumps seamwave-longtime
                   seamwave-program)

  # Debian's Python, which has Debian's h5py, may not be the first on the path.
  find_program(SEAMWAVE_PYTHON python3 HINTS /usr/bin)
  foreach(reader h5py vtk)
    add_test(NAME "apps: ${reader} reads the field files" COMMAND ${SEAMWAVE_PYTHON}
             ${CMAKE_CURRENT_SOURCE_DIR}/apps/field_files.py $<TARGET_FILE:seamwave-program> ${reader})
  endforeach()
  set_tests_properties("apps: vtk reads the field files" PROPERTIES ENVIRONMENT_MODIFICATION
                       PYTHONPATH=path_list_append:${PROJECT_SOURCE_DIR}/build/vtk)
  add_test(NAME "apps: closed pipes, hangups and tight limits lose no work"
           COMMAND ${SEAMWAVE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/apps/surroundings.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  add_test(NAME "resume: the program keeps and continues runs, and files of format 1 still serve"
           COMMAND ${SEAMWAVE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/resume/program_test.py $<TARGET_FILE:seamwave-program>)
  add_test(NAME "resume: killed runs resume to the same bits"
           COMMAND ${SEAMWAVE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/resume/kills.py $<TARGET_FILE:seamwave-program> --runs 3)
  add_test(NAME "bench: a quick run of speed writes every table and plot"
           COMMAND ${SEAMWAVE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/apps/speed_bench.py $<TARGET_FILE:seamwave-bench>)
endif()
seamwave_tests(geometry seamwave_geometry)
seamwave_tests(grid seamwave_grid)
seamwave_tests(kernels seamwave_kernels)
seamwave_tests(machine seamwave_machine)
seamwave_tests(patch seamwave_patch)
seamwave_tests(schedule seamwave_schedule TBB::tbb)
seamwave_tests(cfm seamwave_verify TBB::tbb)
add_subdirectory(readme)
seamwave_tests(monitors seamwave_simulation seamwave_verify)
seamwave_tests(open seamwave_verify TBB::tbb)
seamwave_tests(invariants seamwave_verify seamwave_io)
seamwave_tests(conservative seamwave_verify TBB::tbb)

add_test(NAME "consumer: the shared library exports the public API and nothing else"
         COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:seamwave-library>
                 "-DLAYERS=$<TARGET_PROPERTY:seamwave-library,SOURCES>" -P ${CMAKE_CURRENT_SOURCE_DIR}/consumer/exports.cmake)
# consumer/check builds this file outside the tree. This target only gives the linter its flags.
add_library(consumer-lint OBJECT EXCLUDE_FROM_ALL consumer/ring.cpp)
seamwave_configure(consumer-lint)
target_link_libraries(consumer-lint PRIVATE Eigen3::Eigen)
