# cmake -DNM=... -DLIBRARY=... -DLAYERS=... -P exports.cmake
# The shared library exports the whole public API, and nothing of a dependency or of a private layer.
cmake_minimum_required(VERSION 3.25)

# Lines of the form "T name". The brackets of an ABI tag would confuse CMake's lists.
function(read_symbols result)
  execute_process(COMMAND ${NM} --defined-only --extern-only --demangle ${ARGN}
                  OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "\\[[^]\n]*\\]" "" text "${text}")
  string(REGEX MATCHALL " [A-Za-z] [^\n]+" lines "${text}")
  list(TRANSFORM lines STRIP)
  set(${result} "${lines}" PARENT_SCOPE)
endfunction()

# The layers' namespaces are in lower case, and classes are not.
set(public_function "seamwave::([A-Z][A-Za-z0-9]*::)?(~?[A-Za-z0-9_]+|operator[^(]*)\\(")
set(public_type "(typeinfo|typeinfo name|vtable) for seamwave::[A-Z][A-Za-z0-9]*$")
set(private_class "^. seamwave::[A-Za-z]+Access::")

read_symbols(exported --dynamic ${LIBRARY})
foreach(symbol IN LISTS exported)
  if(NOT symbol MATCHES "^. (${public_function}|${public_type})" OR symbol MATCHES "${private_class}")
    message(SEND_ERROR "Exported, but not public: ${symbol}")
  endif()
endforeach()

read_symbols(public ${LAYERS})
list(FILTER public INCLUDE REGEX "^(T ${public_function}|. typeinfo for seamwave::[A-Za-z]*Error$)")
list(FILTER public EXCLUDE REGEX "${private_class}")
if(NOT "T seamwave::version()" IN_LIST public)
  message(SEND_ERROR "Could not read the symbols of ${LAYERS}")
endif()
foreach(symbol IN LISTS public)
  if(NOT symbol IN_LIST exported)
    message(SEND_ERROR "In namespace seamwave, but not exported: ${symbol}")
  endif()
endforeach()

# clang 14 and g++ mangle this one name differently, so clang could not link it to Debian's fmt 9.
execute_process(COMMAND ${NM} --undefined-only ${LAYERS} OUTPUT_VARIABLE imported COMMAND_ERROR_IS_FATAL ANY)
if(imported MATCHES "_ZN3fmt2v96detail10vformat_to")
  message(SEND_ERROR "Use fmt::format in place of fmt::format_to, which does not link with clang")
endif()
