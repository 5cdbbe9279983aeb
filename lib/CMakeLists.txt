find_package(fmt REQUIRED)
find_package(xtensor REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

# Each layer uses only those before it.
seamwave_layer(grid xtensor)
seamwave_layer(geometry Boost::headers)
seamwave_layer(verify seamwave_solver Boost::headers TBB::tbb)

add_library(seamwave INTERFACE)
add_library(Seamwave::seamwave ALIAS seamwave)
target_include_directories(seamwave INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/include)
target_compile_features(seamwave INTERFACE cxx_std_20)
