find_package(nlohmann_json 3.11 REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(seamwave-bench ${sources})
seamwave_configure(seamwave-bench)
target_link_libraries(seamwave-bench PRIVATE seamwave_apps_common seamwave_monitors nlohmann_json::nlohmann_json TBB::tbb)
