/* The files here have what stable Rust cannot express. An archive gets those that it needs, and
 * only the preload library gets preload.c. */

typedef __SIZE_TYPE__ size_t;

/* No shared library exports such a definition. */
#define HIDDEN __attribute__((visibility("hidden")))

/* This one is also weak, so that both archives can be linked whole. */
#define PRIVATE __attribute__((weak)) HIDDEN

/* A symbol that the program may lack. Its address is then null. */
#define OPTIONAL extern __attribute__((weak, visibility("default")))
