/* rawstat: Linux's stat calls with no libc. Link with librawstat.a.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * The calls return 0 or a negative errno, and write *status only on success.
 * They need no set-up and are safe in threads and signal handlers. The kernel
 * is first to read the path, so a bad one gives -EFAULT, as a null status does. */
#ifndef RAWSTAT_H
#define RAWSTAT_H

#include <stdint.h>

#ifdef __cplusplus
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

/* A field means something only if mask has its bit. */
struct rawstat_statx {
	struct rawstat_stat stat;           /* RAWSTAT_STATX_BASIC_STATS */
	struct rawstat_timespec btime;      /* RAWSTAT_STATX_BTIME */
	uint64_t attributes;                /* RAWSTAT_ATTR_* that are set */
	uint64_t attributes_mask;           /* those that the file system reports on */
	uint64_t mnt_id;                    /* RAWSTAT_STATX_MNT_ID or _MNT_ID_UNIQUE */
	uint32_t dio_mem_align;             /* RAWSTAT_STATX_DIOALIGN */
	uint32_t dio_offset_align;          /* RAWSTAT_STATX_DIOALIGN */
	uint64_t subvol;                    /* RAWSTAT_STATX_SUBVOL */
	uint32_t atomic_write_unit_min;     /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t atomic_write_unit_max;     /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t atomic_write_segments_max; /* RAWSTAT_STATX_WRITE_ATOMIC */
	uint32_t dio_read_offset_align;     /* RAWSTAT_STATX_DIO_READ_ALIGN */
	uint32_t mask;                      /* RAWSTAT_STATX_* that are filled */
	uint32_t reserved[15];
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

/* Generations of the system call. */
#define RAWSTAT_ABI_STATX 1   /* everywhere */
#define RAWSTAT_ABI_STAT64 2  /* i386 and armv7 */
#define RAWSTAT_ABI_NEWSTAT 3 /* i386 and the 64-bit architectures */
#define RAWSTAT_ABI_OLDSTAT 4 /* i386 */

/* As in stat(2). */
int rawstat_stat(const char *path, struct rawstat_stat *status);
int rawstat_lstat(const char *path, struct rawstat_stat *status);
int rawstat_fstat(int fd, struct rawstat_stat *status);
int rawstat_fstatat(int dirfd, const char *path, struct rawstat_stat *status, int flags);

/* As in statx(2). Where that is refused, an older call gives the basic fields. */
int rawstat_statx(int dirfd, const char *path, int flags, unsigned int mask, struct rawstat_statx *status);

/* The generation that rawstat_stat would try first now. */
int rawstat_abi_current(void);

/* Makes all later calls use one generation; -ENOSYS if the architecture has no such one. */
int rawstat_abi_pin(int abi);

/* Takes the process's auxiliary vector, which follows the environment on the
 * initial stack. On i386 the calls then enter the kernel through
 * __kernel_vsyscall, which is much faster than int 0x80. Elsewhere, or given
 * null, it does nothing. */
void rawstat_set_auxv(const void *auxv);

#ifdef __cplusplus
}
#endif

#endif
