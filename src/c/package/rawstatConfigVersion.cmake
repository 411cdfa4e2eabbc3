# A project that asks for an earlier version gets this one too. Few programs are affected by a
# break, and the compiler reports a function that was renamed.
set(PACKAGE_VERSION "@VERSION@")
if(NOT PACKAGE_VERSION VERSION_LESS PACKAGE_FIND_VERSION)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
if(PACKAGE_VERSION VERSION_EQUAL PACKAGE_FIND_VERSION)
  set(PACKAGE_VERSION_EXACT TRUE)
endif()

# CMake then goes on to look for an installation with the project's word size.
if(CMAKE_SIZEOF_VOID_P AND NOT CMAKE_SIZEOF_VOID_P EQUAL @POINTER_SIZE@)
  set(PACKAGE_VERSION "${PACKAGE_VERSION} (@POINTER_SIZE@-byte pointers)")
  set(PACKAGE_VERSION_UNSUITABLE TRUE)
endif()
