file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(seamwave-bench ${sources})
seamwave_configure(seamwave-bench)
target_link_libraries(seamwave-bench PRIVATE seamwave_apps_common seamwave_simulation hwy::hwy
                      nlohmann_json::nlohmann_json TBB::tbb)
target_include_directories(seamwave-bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})

# `speed` runs the scene program, on a scene and beside a script that it reads from the source tree.
add_dependencies(seamwave-bench seamwave-program)
set_source_files_properties(speed/process.cpp PROPERTIES
                            COMPILE_DEFINITIONS SEAMWAVE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
