/* Checks that librawstat_posix.a fills this program's `struct stat`. It declares nothing.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * The archive chooses a struct by the name of the function, and some C libraries
 * use another struct with the same name. Include this after the program's own
 * feature test macros, in any one of its files. */
#ifndef RAWSTAT_POSIX_H
#define RAWSTAT_POSIX_H

#include <sys/stat.h>

/* Whether the archive was built for a musl target. */
#define RAWSTAT_POSIX_FOR_MUSL 0

#define RAWSTAT_AT_(s, member, offset) (__builtin_offsetof(s, member) == offset)
#define RAWSTAT_WIDTH_(s, member, width) (sizeof(((s *)0)->member) == width)

/* The bytes that the archive writes, thirteen offsets and five widths. The struct may be longer:
 * in strict C, glibc's for 64-bit times has two more reserved words. */
#define RAWSTAT_IS_(s, bytes, dev, ino, mode, nlink, uid, gid, rdev, size, blksize, blocks, atime, mtime, ctime, \
		    dev_width, ino_width, nlink_width, size_width, time_width) \
	(sizeof(s) >= bytes && RAWSTAT_AT_(s, st_dev, dev) && RAWSTAT_AT_(s, st_ino, ino) && \
	 RAWSTAT_AT_(s, st_mode, mode) && RAWSTAT_AT_(s, st_nlink, nlink) && RAWSTAT_AT_(s, st_uid, uid) && \
	 RAWSTAT_AT_(s, st_gid, gid) && RAWSTAT_AT_(s, st_rdev, rdev) && RAWSTAT_AT_(s, st_size, size) && \
	 RAWSTAT_AT_(s, st_blksize, blksize) && RAWSTAT_AT_(s, st_blocks, blocks) && \
	 RAWSTAT_AT_(s, st_atime, atime) && RAWSTAT_AT_(s, st_mtime, mtime) && RAWSTAT_AT_(s, st_ctime, ctime) && \
	 RAWSTAT_WIDTH_(s, st_dev, dev_width) && RAWSTAT_WIDTH_(s, st_ino, ino_width) && \
	 RAWSTAT_WIDTH_(s, st_nlink, nlink_width) && RAWSTAT_WIDTH_(s, st_size, size_width) && \
	 RAWSTAT_WIDTH_(s, st_mtime, time_width))

/* What the archive fills for stat, stat64, __stat64_time64, and musl's name. The numbers are in the
 * order of the parameters above: the size of the struct, each member's offset, and the widths. */
#if defined(__x86_64__) && defined(__LP64__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 144, 0, 8, 24, 16, 28, 32, 40, 48, 56, 64, 72, 88, 104, 8, 8, 8, 8, 8)
#elif defined(__LP64__) && (defined(__aarch64__) || defined(__riscv) || defined(__loongarch__))
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 128, 0, 8, 16, 20, 24, 28, 32, 48, 56, 64, 72, 88, 104, 8, 8, 4, 8, 8)
#elif defined(__s390x__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 144, 0, 8, 24, 16, 28, 32, 40, 48, 104, 112, 56, 72, 88, 8, 8, 8, 8, 8)
#elif defined(__powerpc64__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 144, 0, 8, 24, 16, 28, 32, 40, 48, 56, 64, 72, 88, 104, 8, 8, 8, 8, 8)
#elif defined(__i386__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 88, 0, 12, 16, 20, 24, 28, 32, 44, 48, 52, 56, 64, 72, 8, 4, 4, 4, 4)
#define RAWSTAT_LARGE_FILE_(s) RAWSTAT_IS_(s, 96, 0, 88, 16, 20, 24, 28, 32, 44, 52, 56, 64, 72, 80, 8, 8, 4, 8, 4)
#define RAWSTAT_LARGE_TIME_(s) RAWSTAT_IS_(s, 108, 0, 8, 16, 20, 24, 28, 32, 40, 48, 52, 60, 76, 92, 8, 8, 4, 8, 8)
#define RAWSTAT_MUSL_(s) RAWSTAT_IS_(s, 144, 0, 88, 16, 20, 24, 28, 32, 44, 52, 56, 96, 112, 128, 8, 8, 4, 8, 8)
#elif defined(__arm__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 88, 0, 12, 16, 20, 24, 28, 32, 44, 48, 52, 56, 64, 72, 8, 4, 4, 4, 4)
#define RAWSTAT_LARGE_FILE_(s) RAWSTAT_IS_(s, 104, 0, 96, 16, 20, 24, 28, 32, 48, 56, 64, 72, 80, 88, 8, 8, 4, 8, 4)
#define RAWSTAT_LARGE_TIME_(s) RAWSTAT_IS_(s, 112, 0, 8, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 8, 8, 4, 8, 8)
#define RAWSTAT_MUSL_(s) RAWSTAT_IS_(s, 152, 0, 96, 16, 20, 24, 28, 32, 48, 56, 64, 104, 120, 136, 8, 8, 4, 8, 8)
#elif defined(__powerpc__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 88, 0, 12, 16, 20, 24, 28, 32, 44, 48, 52, 56, 64, 72, 8, 4, 4, 4, 4)
#define RAWSTAT_LARGE_FILE_(s) RAWSTAT_IS_(s, 104, 0, 8, 16, 20, 24, 28, 32, 48, 56, 64, 72, 80, 88, 8, 8, 4, 8, 4)
#define RAWSTAT_LARGE_TIME_(s) RAWSTAT_IS_(s, 112, 0, 8, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 8, 8, 4, 8, 8)
#define RAWSTAT_MUSL_(s) RAWSTAT_IS_(s, 152, 0, 8, 16, 20, 24, 28, 32, 48, 56, 64, 104, 120, 136, 8, 8, 4, 8, 8)
#elif defined(__mips__) && !defined(__mips64)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 144, 0, 16, 20, 24, 28, 32, 36, 48, 80, 84, 56, 64, 72, 4, 4, 4, 4, 4)
#define RAWSTAT_LARGE_FILE_(s) RAWSTAT_IS_(s, 160, 0, 16, 24, 28, 32, 36, 40, 56, 88, 96, 64, 72, 80, 4, 8, 4, 8, 4)
#define RAWSTAT_LARGE_TIME_(s) RAWSTAT_IS_(s, 112, 0, 8, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 8, 8, 4, 8, 8)
#define RAWSTAT_MUSL_(s) RAWSTAT_IS_(s, 160, 0, 16, 24, 28, 32, 36, 40, 56, 88, 96, 104, 120, 136, 8, 8, 4, 8, 8)
#elif defined(__mips__) && defined(__LP64__)
#define RAWSTAT_PLAIN_(s) RAWSTAT_IS_(s, 216, 0, 24, 32, 40, 48, 52, 56, 72, 136, 152, 88, 104, 120, 8, 8, 8, 8, 8)
#define RAWSTAT_LARGE_FILE_(s) RAWSTAT_IS_(s, 216, 0, 24, 32, 40, 48, 52, 56, 80, 136, 152, 88, 104, 120, 8, 8, 8, 8, 8)
#define RAWSTAT_LARGE_TIME_(s) RAWSTAT_IS_(s, 216, 0, 24, 32, 40, 48, 52, 56, 80, 136, 152, 88, 104, 120, 8, 8, 8, 8, 8)
#define RAWSTAT_MUSL_(s) RAWSTAT_IS_(s, 208, 0, 24, 32, 36, 40, 44, 48, 64, 128, 144, 80, 96, 112, 8, 8, 4, 8, 8)
#else
#error "librawstat_posix.a is not built for this architecture"
#endif

/* Elsewhere every name has the kernel's struct. */
#ifndef RAWSTAT_MUSL_
#define RAWSTAT_LARGE_FILE_ RAWSTAT_PLAIN_
#define RAWSTAT_MUSL_ RAWSTAT_PLAIN_
#endif

/* Which of them this program's `stat` and `stat64` become. The archive tells glibc from musl at run
 * time, and takes any other C library for the one that it was built for. musl has no identifying
 * macro, but only it defines __DEFINED_dev_t. */
#if defined(__LP64__) && (defined(__DEFINED_dev_t) || (RAWSTAT_POSIX_FOR_MUSL && !defined(__GLIBC__)))
#define RAWSTAT_STAT_ RAWSTAT_MUSL_
#define RAWSTAT_STAT64_ RAWSTAT_MUSL_
#elif !defined(__LP64__) && defined(_REDIR_TIME64) && _REDIR_TIME64
#define RAWSTAT_STAT_ RAWSTAT_MUSL_
#elif !defined(__LP64__) && RAWSTAT_POSIX_FOR_MUSL
#error "this librawstat_posix.a is for musl 1.2 or later; build one for this C library"
#elif !defined(__LP64__) && defined(__USE_TIME_BITS64) && !defined(__UCLIBC__)
#define RAWSTAT_STAT_ RAWSTAT_LARGE_TIME_
#define RAWSTAT_STAT64_ RAWSTAT_LARGE_TIME_
#elif defined(__USE_FILE_OFFSET64) && !defined(__BIONIC__)
#define RAWSTAT_STAT_ RAWSTAT_LARGE_FILE_
#define RAWSTAT_STAT64_ RAWSTAT_LARGE_FILE_
#else
#define RAWSTAT_STAT_ RAWSTAT_PLAIN_
#define RAWSTAT_STAT64_ RAWSTAT_LARGE_FILE_
#endif

#if !defined(__cplusplus)
#define RAWSTAT_ASSERT_(name, holds, message) __extension__ _Static_assert(holds, message)
#elif __cplusplus >= 201103L
#define RAWSTAT_ASSERT_(name, holds, message) static_assert(holds, message)
#else
#define RAWSTAT_ASSERT_(name, holds, message) typedef char name[holds ? 1 : -1]
#endif

#ifdef RAWSTAT_STAT_
RAWSTAT_ASSERT_(rawstat_posix_fills_another_struct_stat, RAWSTAT_STAT_(struct stat),
		"this C library has a struct stat that librawstat_posix.a does not fill; use rawstat.h and librawstat.a");
#endif
#if defined(RAWSTAT_STAT64_) && (defined(__USE_LARGEFILE64) || defined(__BIONIC__))
RAWSTAT_ASSERT_(rawstat_posix_fills_another_struct_stat64, RAWSTAT_STAT64_(struct stat64),
		"this C library has a struct stat64 that librawstat_posix.a does not fill; use rawstat.h and librawstat.a");
#endif

#endif
