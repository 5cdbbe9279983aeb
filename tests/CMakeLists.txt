find_package(Catch2 2.13 REQUIRED)
include(Catch)

# Debian ships Catch2's main() compiled.
add_library(seamwave_test_main INTERFACE)
target_link_libraries(seamwave_test_main INTERFACE Catch2::Catch2WithMain)

