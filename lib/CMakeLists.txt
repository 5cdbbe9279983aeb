# Each layer uses only those before it.
seamwave_layer(machine Threads::Threads)
seamwave_layer(grid xtensor)
# Plain loops along whole rows, which g++ vectorizes only at this level.
set_source_files_properties(grid/halo.cpp schemes/conservative/state/energy.cpp
                            PROPERTIES COMPILE_OPTIONS $<$<OR:$<CONFIG:Release>,${seamwave_no_build_type}>:-O3>)
seamwave_layer(geometry Boost::headers)
seamwave_layer(kernels hwy::hwy)
# Otherwise Highway drops the targets below a -march that the user gives, the scalar one among them.
target_compile_definitions(seamwave_kernels PRIVATE HWY_COMPILE_ALL_ATTAINABLE)
seamwave_layer(algebra seamwave_kernels Eigen3::Eigen)
seamwave_layer(patch seamwave_algebra seamwave_geometry Eigen3::Eigen)
# Short loops of a fixed length, which g++ vectorizes only at this level.
set_source_files_properties(patch/continuation/continuation.cpp patch/continuation/taylor.cpp schemes/conservative/design/exactness.cpp
                            schemes/conservative/design/smallest_change.cpp
                            PROPERTIES COMPILE_OPTIONS $<$<OR:$<CONFIG:Release>,${seamwave_no_build_type}>:-O3>)
# Otherwise each product of complex numbers checks its result for NaN.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_source_files_properties(patch/corner/corner_patch.cpp patch/corner/panel.cpp PROPERTIES COMPILE_OPTIONS -fcx-limited-range)
endif()
# oneTBB 2021.8's flow graph casts each task's pointer after destroying it, which this one check would report.
set_source_files_properties(schedule/task_graph.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=vptr)
seamwave_layer(schedule seamwave_grid seamwave_machine TBB::tbb)
seamwave_layer(schemes seamwave_grid seamwave_kernels seamwave_patch seamwave_schedule)
seamwave_layer(solver seamwave_schemes)
target_compile_definitions(seamwave_solver PRIVATE SEAMWAVE_VERSION="${PROJECT_VERSION}")
seamwave_layer(simulation seamwave_solver Eigen3::Eigen)
seamwave_layer(verify seamwave_simulation Boost::headers TBB::tbb)
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "sanitize=address")
  # These files hold our kernels and Eigen's products. The checks that are left out take the address of every
  # vector, which moves it from a register to memory. Loads and stores are still checked against their bounds.
  set_source_files_properties(
    kernels/kernels.cpp algebra/least_squares.cpp patch/cfm/solution_space.cpp patch/corner/corner_patch.cpp
    verify/layered.cpp verify/corners/finite_elements.cpp
    PROPERTIES COMPILE_OPTIONS
               "-O2;-fno-sanitize-address-use-after-scope;-fno-sanitize=null,alignment,object-size,pointer-overflow,vptr")
endif()
# Only the programs and the tests use it.
set_target_properties(seamwave_verify PROPERTIES EXCLUDE_FROM_ALL ON)

set(shared_layers machine grid geometry kernels algebra patch schedule schemes solver simulation)
if(SEAMWAVE_BUILD_FILES)
  seamwave_layer(io seamwave_simulation PNG::PNG)
  target_link_libraries(seamwave_io PRIVATE HDF5::HDF5 muparser::muparser nlohmann_json::nlohmann_json
                        tomlplusplus::tomlplusplus ZLIB::ZLIB)
  list(APPEND shared_layers io)
endif()

# What a consumer links: libseamwave.so, made of the layers' objects. Our own programs and tests use private
# headers, and so link the layers themselves.
add_library(seamwave-library SHARED)
add_library(Seamwave::seamwave ALIAS seamwave-library)
foreach(layer IN LISTS shared_layers)
  target_sources(seamwave-library PRIVATE $<TARGET_OBJECTS:seamwave_${layer}>)
  target_link_libraries(seamwave-library PRIVATE seamwave_${layer})
endforeach()
seamwave_configure(seamwave-library)
target_include_directories(seamwave-library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
# A minor release may add fields to the public structs, which keeps sources compatible but not binaries.
set_target_properties(seamwave-library PROPERTIES OUTPUT_NAME seamwave EXPORT_NAME seamwave VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

include(${PROJECT_SOURCE_DIR}/cmake/Exports.cmake)
file(GLOB public_headers CONFIGURE_DEPENDS include/seamwave/*.hpp)
seamwave_export_only(seamwave-library ${public_headers})
