# A project of its own, which ./check copies out of the checkout and builds against Seamwave.
cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)

if(SEAMWAVE_URL)
  include(FetchContent)
  FetchContent_Declare(Seamwave GIT_REPOSITORY ${SEAMWAVE_URL} GIT_TAG ${SEAMWAVE_COMMIT})
  FetchContent_MakeAvailable(Seamwave)
else()
  find_package(Seamwave 0.1 REQUIRED)
endif()
find_package(Eigen3 REQUIRED NO_MODULE)

add_executable(ring ring.cpp)
target_link_libraries(ring PRIVATE Seamwave::seamwave Eigen3::Eigen)
