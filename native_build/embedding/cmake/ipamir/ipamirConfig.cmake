# Defines ipamir::ipamir (the shared library) and ipamir::static (the archive).

get_filename_component(_ipamir_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET ipamir::ipamir)
  add_library(ipamir::ipamir SHARED IMPORTED)
  set_target_properties(ipamir::ipamir PROPERTIES
    IMPORTED_LOCATION "${_ipamir_prefix}/lib/libipamir.so"
    IMPORTED_SONAME libipamir.so
    INTERFACE_INCLUDE_DIRECTORIES "${_ipamir_prefix}/include")

  add_library(ipamir::static STATIC IMPORTED)
  set_target_properties(ipamir::static PROPERTIES
    IMPORTED_LOCATION "${_ipamir_prefix}/lib/libipamir.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_ipamir_prefix}/include"
    INTERFACE_LINK_LIBRARIES "stdc++;m;dl;pthread;-Wl,-rpath,${_ipamir_prefix}/../highsbox/highs_dist/lib")
endif()

unset(_ipamir_prefix)
