
# Defines the targets rawstat::rawstat and, if it suits the C library, rawstat::posix.
# find_package(rawstat REQUIRED COMPONENTS posix) makes the second required.

# The tree may have been moved, and may be reached through a link such as lib -> usr/lib.
file(RELATIVE_PATH _rawstat_relative "${_rawstat_installed_libdir}" "${_rawstat_installed_includedir}")
foreach(_rawstat_mode ABSOLUTE REALPATH)
  get_filename_component(_rawstat_libdir "${CMAKE_CURRENT_LIST_DIR}" ${_rawstat_mode})
  get_filename_component(_rawstat_libdir "${_rawstat_libdir}/../.." ABSOLUTE)
  get_filename_component(_rawstat_includedir "${_rawstat_libdir}/${_rawstat_relative}" ABSOLUTE)
  if(EXISTS "${_rawstat_includedir}/rawstat.h")
    break()
  endif()
endforeach()
if(NOT EXISTS "${_rawstat_includedir}/rawstat.h")
  set(_rawstat_includedir "${_rawstat_installed_includedir}")
endif()

function(_rawstat_import target file flags)
  if(NOT TARGET ${target})
    add_library(${target} STATIC IMPORTED)
    set_target_properties(${target} PROPERTIES
      IMPORTED_LOCATION "${_rawstat_libdir}/${file}"
      INTERFACE_LINK_LIBRARIES "${flags}"
      INTERFACE_INCLUDE_DIRECTORIES "${_rawstat_includedir}")
  endif()
endfunction()

# Sets _rawstat_fault to the reason why the POSIX archive cannot be used, or to an empty string.
function(_rawstat_check_posix)
  if(NOT EXISTS "${_rawstat_libdir}/librawstat_posix.a")
    set(_rawstat_fault "librawstat_posix.a is not installed" PARENT_SCOPE)
    return()
  endif()
  set(work "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/rawstat")
  if(CMAKE_C_COMPILER_LOADED)
    set(source "${work}/check.c")
  else()
    set(source "${work}/check.cpp")
  endif()
  # The macro exposes struct stat64, which a program may choose with macros that are not seen here.
  file(WRITE "${source}" "#ifndef _LARGEFILE64_SOURCE\n#define _LARGEFILE64_SOURCE\n#endif\n#include <rawstat_posix.h>\n")
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(_rawstat_suits "${work}" "${source}"
    CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${_rawstat_includedir}" OUTPUT_VARIABLE said)
  if(_rawstat_suits)
    set(said "")
  endif()
  set(_rawstat_fault "${said}" PARENT_SCOPE)
endfunction()

_rawstat_import(rawstat::rawstat librawstat.a "")
set(rawstat_rawstat_FOUND TRUE)

_rawstat_check_posix()
if(_rawstat_fault STREQUAL "")
  _rawstat_import(rawstat::posix librawstat_posix.a "@POSIX_FLAGS@")
  set(rawstat_posix_FOUND TRUE)
elseif(NOT rawstat_FIND_QUIETLY AND NOT rawstat_FIND_REQUIRED_posix)
  message(STATUS "rawstat::posix is left out; find the component posix to see why")
endif()

foreach(_rawstat_part IN LISTS rawstat_FIND_COMPONENTS)
  if(rawstat_FIND_REQUIRED_${_rawstat_part} AND NOT rawstat_${_rawstat_part}_FOUND)
    set(rawstat_FOUND FALSE)
    set(rawstat_NOT_FOUND_MESSAGE "rawstat has no usable component ${_rawstat_part}. ${_rawstat_fault}")
  endif()
endforeach()
