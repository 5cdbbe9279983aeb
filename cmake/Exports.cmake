# Makes a shared library export only what the public headers declare. All else, such as its copies of Eigen's and
# the standard library's templates, stays local, and so never merges with a copy that a consumer built with other
# flags or from another version.
function(seamwave_export_only target)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(patterns "seamwave::operator*")
  foreach(header IN LISTS ARGN)
    file(READ ${header} code)
    string(REGEX REPLACE "//[^\n]*" "" code "${code}")

    # Any name before a parenthesis may be a free function; a pattern that matches nothing does no harm.
    string(REGEX MATCHALL "[a-z][a-z0-9_]*\\(" functions "${code}")
    list(TRANSFORM functions REPLACE "(.+)\\(" "seamwave::\\1[^a-z0-9_::]*")
    list(APPEND patterns ${functions})

    # The members of each class, but not the classes inside it. Type information lets a consumer catch it.
    string(REGEX MATCHALL "\n(class|struct) [A-Za-z0-9]+ " classes "${code}")
    list(TRANSFORM classes REPLACE "\n[a-z]+ (.+) " "\\1")
    foreach(class IN LISTS classes)
      list(APPEND patterns "seamwave::${class}::[^A-Z]*" "seamwave::${class}::${class}*"
           "typeinfo*for?seamwave::${class}" "vtable?for?seamwave::${class}")
    endforeach()
  endforeach()
  list(REMOVE_DUPLICATES patterns)
  list(JOIN patterns ";\n    " patterns)

  set(script ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
  file(CONFIGURE OUTPUT ${script} @ONLY
       CONTENT "{\n  global: extern \"C++\" {\n    @patterns@;\n  };\n  local: *;\n};\n")
  # -Bsymbolic-functions: the library calls its own copies of the headers' inline functions too.
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script}" LINKER:-Bsymbolic-functions)
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
endfunction()
