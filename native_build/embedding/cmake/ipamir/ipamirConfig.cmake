# Defines ipamir::ipamir (the shared library) and ipamir::static (the archive).

function(_ipamir_define prefix)
  add_library(ipamir::ipamir SHARED IMPORTED)
  set_target_properties(ipamir::ipamir PROPERTIES
    IMPORTED_LOCATION "${prefix}/lib/@LIBRARY@"
    IMPORTED_IMPLIB "${prefix}/lib/libipamir.dll.a" # read on Windows only
    INTERFACE_INCLUDE_DIRECTORIES "${prefix}/include")

  add_library(ipamir::static STATIC IMPORTED)
  set_target_properties(ipamir::static PROPERTIES
    IMPORTED_LOCATION "${prefix}/lib/libipamir.a"
    INTERFACE_INCLUDE_DIRECTORIES "${prefix}/include")
  target_link_libraries(ipamir::static INTERFACE @ARCHIVE_NEEDS@)
endfunction()

if(NOT TARGET ipamir::ipamir)
  get_filename_component(_ipamir_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  _ipamir_define("${_ipamir_prefix}")
  unset(_ipamir_prefix)
endif()
