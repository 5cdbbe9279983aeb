find_package(fmt REQUIRED)
find_package(xtensor REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

# Each layer uses only those before it.
seamwave_layer(grid xtensor)
seamwave_layer(geometry Boost::headers)
seamwave_layer(kernels hwy::hwy)
seamwave_layer(patch seamwave_geometry Eigen3::Eigen)
# Short loops of a fixed length, which g++ vectorizes only at this level.
set_source_files_properties(patch/continuation.cpp patch/taylor.cpp schemes/conservative/exactness.cpp
                            schemes/conservative/smallest_change.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# oneTBB 2021.8's flow graph casts each task's pointer after destroying it, which this one check would report.
set_source_files_properties(schedule/task_graph.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=vptr)
seamwave_layer(schedule seamwave_grid TBB::tbb)
seamwave_layer(schemes seamwave_grid seamwave_kernels seamwave_patch seamwave_schedule)
seamwave_layer(solver seamwave_schemes)
target_compile_definitions(seamwave_solver PRIVATE SEAMWAVE_VERSION="${PROJECT_VERSION}")
seamwave_layer(monitors seamwave_solver Eigen3::Eigen)
seamwave_layer(verify seamwave_solver Boost::headers TBB::tbb)

add_library(seamwave INTERFACE)
add_library(Seamwave::seamwave ALIAS seamwave)
target_include_directories(seamwave INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/include)
target_compile_features(seamwave INTERFACE cxx_std_20)
target_link_libraries(seamwave INTERFACE seamwave_monitors)

if(SEAMWAVE_BUILD_FILES)
  find_package(HDF5 REQUIRED COMPONENTS C)
  find_package(muparser REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)
  find_package(PNG REQUIRED)
  find_package(tomlplusplus 3.3 REQUIRED)
  seamwave_layer(io seamwave_monitors PNG::PNG)
  target_link_libraries(seamwave_io PRIVATE HDF5::HDF5 muparser::muparser nlohmann_json::nlohmann_json
                        tomlplusplus::tomlplusplus)
  target_link_libraries(seamwave INTERFACE seamwave_io)
endif()
