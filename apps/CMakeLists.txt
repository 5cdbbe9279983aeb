file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(seamwave_apps_common STATIC ${common_sources})
seamwave_configure(seamwave_apps_common)
target_include_directories(seamwave_apps_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(seamwave_apps_common PUBLIC seamwave_io seamwave_verify
                      PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json TBB::tbb)

foreach(name cylinder manufactured jumps longtime)
  add_executable(seamwave-${name} ${name}.cpp)
  seamwave_configure(seamwave-${name})
  target_link_libraries(seamwave-${name} PRIVATE seamwave_apps_common)
endforeach()

file(GLOB scene_sources CONFIGURE_DEPENDS scene_program/*.cpp)
add_executable(seamwave-program ${scene_sources})
seamwave_configure(seamwave-program)
set_target_properties(seamwave-program PROPERTIES OUTPUT_NAME seamwave)
target_link_libraries(seamwave-program PRIVATE seamwave_apps_common)
