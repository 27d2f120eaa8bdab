from libc.stdint cimport uint64_t


# The header has the contracts.
cdef extern from "ipamir_py/engine/base/system.h" namespace "ipamir" nogil:
    bint has_spare_memory()
    uint64_t from_little_endian(uint64_t word)

    double seconds_now()
    uint64_t process_id()
    unsigned core_count()
    size_t read_environment_variable(const char* name, char* value, size_t capacity)

    const char* PATH_SEPARATORS
    bint file_exists(const char* path)
    bint make_folder(const char* path)
    int open_for_appending(const char* path)
    bint claim_empty_file(int file)
    bint write_all(int file, const char* bytes, size_t count)
    void truncate_file(int file, uint64_t size)
    void close_file(int file)

    void* open_library(const char* path, char* problem, size_t capacity)
    void* open_private_library(const char* path, const char* symbol, char* problem, size_t capacity)
    void* find_symbol(void* library, const char* name)
    void close_library(void* library)
    bint find_own_folder(char* folder, size_t capacity)
    const char* HIGHS_FILE
    const char* HIGHS_VERSIONED_FILE
    const char* HIGHS_FOLDER
