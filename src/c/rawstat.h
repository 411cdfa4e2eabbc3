/* rawstat: Linux's stat system calls without libc. Link with librawstat.a or librawstat.so.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * The functions return 0 or a negative errno, and write *status only on success.
 * They need no initialisation, and are thread-safe and async-signal-safe. The kernel
 * reads the path first, so an invalid pointer is -EFAULT, as a null status is. */
#ifndef RAWSTAT_H
#define RAWSTAT_H

/* The kernel's nolibc, which must be included first, defines these types in its own way. */
#if !defined(NOLIBC) && !defined(_NOLIBC_STD_H)
#include <stdint.h>
#endif

#define RAWSTAT_VERSION "0.3.0"
#define RAWSTAT_VERSION_MAJOR 0
#define RAWSTAT_VERSION_MINOR 3
#define RAWSTAT_VERSION_PATCH 0

#ifdef __cplusplus
/* As with stat itself, two functions have the names of their structs. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
extern "C" {
#endif

struct rawstat_timespec {
	int64_t tv_sec; /* since 1970 UTC; negative before it */
	uint32_t tv_nsec;
	uint32_t padding;
} __attribute__((__aligned__(8))); /* on i386 too */

/* The same 120 bytes on every architecture. */
struct rawstat_stat {
	uint64_t st_dev; /* in glibc's encoding, as st_rdev is */
	uint64_t st_ino;
	uint64_t st_nlink;
	uint32_t st_mode;
	uint32_t st_uid;
	uint32_t st_gid;
	uint32_t padding;
	uint64_t st_rdev;
	uint64_t st_size;
	uint64_t st_blksize;
	uint64_t st_blocks; /* in units of 512 bytes */
	struct rawstat_timespec st_atim;
	struct rawstat_timespec st_mtim;
	struct rawstat_timespec st_ctim;
};

/* A field is valid only if its bit is set in mask. */
struct rawstat_statx {
	struct rawstat_stat stat;           /* RAWSTAT_STATX_BASIC_STATS */
	struct rawstat_timespec btime;      /* RAWSTAT_STATX_BTIME */
	uint64_t attributes;                /* RAWSTAT_ATTR_* that are set */
	uint64_t attributes_mask;           /* those that the file system supports */
	uint64_t mnt_id;                    /* RAWSTAT_STATX_MNT_ID or _MNT_ID_UNIQUE */
	uint32_t dio_mem_align;             /* RAWSTAT_STATX_DIOALIGN */
	uint32_t dio_offset_align;          /* RAWSTAT_STATX_DIOALIGN */
	uint64_t subvol;                    /* RAWSTAT_STATX_SUBVOL */
	uint32_t atomic_write_unit_min;     /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t atomic_write_unit_max;     /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t atomic_write_segments_max; /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t dio_read_offset_align;     /* RAWSTAT_STATX_DIO_READ_ALIGN */
	uint32_t mask;                      /* RAWSTAT_STATX_* that are filled */
	uint32_t atomic_write_unit_max_opt; /* RAWSTAT_STATX_WRITE_ATOMIC; 0 if the kernel reports none */
	uint32_t reserved[14];
};

#define RAWSTAT_AT_FDCWD (-100)

/* Flags. Any other is -EINVAL. */
#define RAWSTAT_AT_SYMLINK_NOFOLLOW 0x100
#define RAWSTAT_AT_NO_AUTOMOUNT 0x800
#define RAWSTAT_AT_EMPTY_PATH 0x1000
/* rawstat_statx also takes one of these. */
#define RAWSTAT_AT_STATX_FORCE_SYNC 0x2000
#define RAWSTAT_AT_STATX_DONT_SYNC 0x4000

/* File types in st_mode. */
#define RAWSTAT_S_IFMT 0170000
#define RAWSTAT_S_IFSOCK 0140000
#define RAWSTAT_S_IFLNK 0120000
#define RAWSTAT_S_IFREG 0100000
#define RAWSTAT_S_IFBLK 0060000
#define RAWSTAT_S_IFDIR 0040000
#define RAWSTAT_S_IFCHR 0020000
#define RAWSTAT_S_IFIFO 0010000

/* Bits of a mask. */
#define RAWSTAT_STATX_TYPE 0x1u
#define RAWSTAT_STATX_MODE 0x2u
#define RAWSTAT_STATX_NLINK 0x4u
#define RAWSTAT_STATX_UID 0x8u
#define RAWSTAT_STATX_GID 0x10u
#define RAWSTAT_STATX_ATIME 0x20u
#define RAWSTAT_STATX_MTIME 0x40u
#define RAWSTAT_STATX_CTIME 0x80u
#define RAWSTAT_STATX_INO 0x100u
#define RAWSTAT_STATX_SIZE 0x200u
#define RAWSTAT_STATX_BLOCKS 0x400u
#define RAWSTAT_STATX_BASIC_STATS 0x7ffu
#define RAWSTAT_STATX_BTIME 0x800u
#define RAWSTAT_STATX_MNT_ID 0x1000u
#define RAWSTAT_STATX_DIOALIGN 0x2000u
#define RAWSTAT_STATX_MNT_ID_UNIQUE 0x4000u
#define RAWSTAT_STATX_SUBVOL 0x8000u
#define RAWSTAT_STATX_WRITE_ATOMIC 0x10000u
#define RAWSTAT_STATX_DIO_READ_ALIGN 0x20000u

/* Bits of attributes. */
#define RAWSTAT_ATTR_COMPRESSED 0x4u
#define RAWSTAT_ATTR_IMMUTABLE 0x10u
#define RAWSTAT_ATTR_APPEND 0x20u
#define RAWSTAT_ATTR_NODUMP 0x40u
#define RAWSTAT_ATTR_ENCRYPTED 0x800u
#define RAWSTAT_ATTR_AUTOMOUNT 0x1000u
#define RAWSTAT_ATTR_MOUNT_ROOT 0x2000u
#define RAWSTAT_ATTR_VERITY 0x100000u
#define RAWSTAT_ATTR_DAX 0x200000u
#define RAWSTAT_ATTR_WRITE_ATOMIC 0x400000u

/* The ABIs: Linux's four versions of the stat system call. */
#define RAWSTAT_ABI_STATX 1   /* every architecture */
#define RAWSTAT_ABI_STAT64 2  /* sparc64, and the 32-bit ones except riscv32, x32 and mips n32 */
#define RAWSTAT_ABI_NEWSTAT 3 /* all except riscv32 and hexagon; on ARM, only as a layout */
#define RAWSTAT_ABI_OLDSTAT 4 /* i386; on m68k and powerpc, only as a layout */

/* As in stat(2). Without statx, a time whose 32 bits could mean two dates is -EOVERFLOW. */
int rawstat_stat(const char *path, struct rawstat_stat *status);
int rawstat_lstat(const char *path, struct rawstat_stat *status);
int rawstat_fstat(int fd, struct rawstat_stat *status);
int rawstat_fstatat(int dirfd, const char *path, struct rawstat_stat *status, int flags);

/* As in statx(2). If that is blocked, an older ABI fills the basic fields. */
int rawstat_statx(int dirfd, const char *path, int flags, unsigned int mask, struct rawstat_statx *status);

/* The ABI that rawstat_stat would try first now. */
int rawstat_abi_current(void);

/* Makes all later calls use only this ABI; -ENOSYS if the architecture lacks it. */
int rawstat_abi_pin(int abi);

/* Takes the process's auxiliary vector, which follows the environment on the
 * initial stack. On i386 the system calls then go through __kernel_vsyscall,
 * which is much faster than int 0x80. Elsewhere, or with null, it does nothing. */
void rawstat_set_auxv(const void *auxv);

/* Any architecture's struct, on any host.
 *
 * `architecture` is one of x86_64, i386, aarch64, armv7, armv5, riscv64, riscv32,
 * loongarch64, s390x, powerpc, powerpc64, powerpc64le, mips, mipsel, mips64el,
 * mips64, aarch64_be, armeb, x32, sparc64, hexagon, m68k, mipsn32 and mipsn32el,
 * or an alias from uname -m, Debian, QEMU or Rust, such as arm64 or i686. Any
 * other name is -EINVAL.
 *
 * `abi` is a RAWSTAT_ABI_*; one that the architecture lacks is -ENOSYS. A null
 * pointer is -EFAULT. `bytes` may have any alignment. */

/* The size of the struct, at most RAWSTAT_LAYOUT_MAX_SIZE. */
int rawstat_layout_size(const char *architecture, int abi);
#define RAWSTAT_LAYOUT_MAX_SIZE 256

/* Writes what that kernel would, and returns its size. Nothing is written on
 * -EOVERFLOW, which that kernel returns too, or on -ERANGE if `room` is too small. */
int rawstat_layout_encode(const char *architecture, int abi, const struct rawstat_stat *status, void *bytes,
			  __SIZE_TYPE__ room);
int rawstat_layout_encode_statx(const char *architecture, int abi, const struct rawstat_statx *status, void *bytes,
				__SIZE_TYPE__ room);

/* 1 if encoding would truncate, replace or omit a value, or fail with -EOVERFLOW, else 0. */
int rawstat_layout_loses(const char *architecture, int abi, const struct rawstat_stat *status);

/* Reads the struct, and returns 0; or -ERANGE if `length` is too small. */
int rawstat_layout_decode(const char *architecture, int abi, const void *bytes, __SIZE_TYPE__ length,
			  struct rawstat_stat *status);
int rawstat_layout_decode_statx(const char *architecture, int abi, const void *bytes, __SIZE_TYPE__ length,
				struct rawstat_statx *status);

/* Returns the RAWSTAT_CALL_* for a system call number, and stores the
 * ABI of its struct; or returns -ENOSYS if it is not a stat call. */
int rawstat_layout_call(const char *architecture, unsigned int number, int *abi);
#define RAWSTAT_CALL_STAT 1
#define RAWSTAT_CALL_LSTAT 2
#define RAWSTAT_CALL_FSTAT 3
#define RAWSTAT_CALL_FSTATAT 4
#define RAWSTAT_CALL_STATX 5

/* Stores the numbers of the architecture's stat system calls, and returns how
 * many there are; or returns -ERANGE if that is more than `room`. */
int rawstat_layout_calls(const char *architecture, unsigned int *numbers, __SIZE_TYPE__ room);
#define RAWSTAT_LAYOUT_MAX_CALLS 16

/* The arguments of a guest's stat call, in the same form for every kind. */
struct rawstat_arguments {
	uint64_t path;     /* the guest address of the path, if has_path is 1 */
	uint64_t buffer;   /* the guest address of the struct */
	int dirfd;         /* RAWSTAT_AT_FDCWD for stat and lstat; the descriptor for fstat */
	uint32_t flags;    /* RAWSTAT_AT_SYMLINK_NOFOLLOW for lstat */
	uint32_t mask;     /* RAWSTAT_STATX_BASIC_STATS except for statx */
	uint32_t has_path; /* 0 for fstat, else 1 */
} __attribute__((__aligned__(8)));

/* Decodes the guest's six argument registers, and returns 0; or returns -ENOSYS
 * if `number` is not a stat call. */
int rawstat_layout_arguments(const char *architecture, unsigned int number, const uint64_t registers[6],
			     struct rawstat_arguments *arguments);

/* The file that a guest's call refers to. */
struct rawstat_target {
	const char *path; /* not empty; or null if the file is the descriptor fd itself */
	int fd;           /* not negative; or, with a path, RAWSTAT_AT_FDCWD, as for any absolute one */
	int follow;       /* with a path, 1 if a final symbolic link is followed, else 0 */
};

/* Validates the call as the guest's kernel does, stores its file, and returns 0.
 * It makes no system call. The caller may change `arguments` first.
 *
 * `path` is the guest's string, or null if its address is 0 or cannot be read;
 * fstat ignores it. If its first 4096 bytes have no NUL, stop there and add one.
 * target->path is that pointer or a constant ".".
 *
 * An error is a negative errno of the host: -EINVAL, -EFAULT, -ENAMETOOLONG,
 * -ENOENT or -EBADF, in that order. rawstat_layout_errno_to converts it. */
int rawstat_layout_target(const char *architecture, unsigned int number, const struct rawstat_arguments *arguments,
			  const char *path, struct rawstat_target *target);

/* rawstat_layout_encode_statx for the struct that a system call fills; or
 * -ENOSYS if `number` is not a stat call. */
int rawstat_layout_encode_call(const char *architecture, unsigned int number, const struct rawstat_statx *status,
			       void *bytes, __SIZE_TYPE__ room);

/* Validates the call as rawstat_layout_target does, makes it on the host, writes
 * the struct that the guest's kernel would, and returns its size. The caller then
 * copies the struct to the guest. The path is resolved on the host, and nothing
 * confines it: ".." and symbolic links lead out of any prefix. */
int rawstat_layout_serve_unconfined(const char *architecture, unsigned int number,
				    const struct rawstat_arguments *arguments, const char *path,
				    void *bytes, __SIZE_TYPE__ room);

/* A positive errno, from the host's numbering to the architecture's, and back.
 * -EINVAL if it is not positive or, for _from, not defined. For _to, an unknown
 * one becomes EIO if its number could mean another error there. */
int rawstat_layout_errno_to(const char *architecture, int number);
int rawstat_layout_errno_from(const char *architecture, int number);

#ifdef __cplusplus
}
#pragma GCC diagnostic pop
#endif

#endif
