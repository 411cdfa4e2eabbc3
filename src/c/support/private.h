/* For what stable Rust cannot express. Each file here but preload.c is a member of both archives. */

typedef __SIZE_TYPE__ size_t;

/* A definition is weak, so that both can be linked whole, and no shared library exports it. */
#define PRIVATE __attribute__((weak, visibility("hidden")))

/* A symbol that the program may lack. Its address is then null. */
#define OPTIONAL extern __attribute__((weak, visibility("default")))
