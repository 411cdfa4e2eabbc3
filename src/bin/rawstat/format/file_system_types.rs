//! GNU stat 9.1's names for file system types, and names in the same style for the types of newer
//! kernels.

/// Two flat tables: a `&str` for each name would take more room than the names do.
macro_rules! types {
    ($($magic:literal $name:literal,)*) => {
        static MAGICS: &[u32] = &[$($magic),*];
        static NAMES: &str = concat!($($name, "\n"),*);
    };
}

/// The name for the `f_type` of statfs.
pub fn name(magic: u64) -> Option<&'static [u8]> {
    let index: usize = MAGICS.iter().position(|&known| u64::from(known) == magic)?;
    NAMES.as_bytes().split(|&byte| byte == b'\n').nth(index)
}

types! {
    0x2f "qnx4", 0x33 "z3fold", 0x187 "autofs", 0x7c0 "jffs", 0x1373 "devfs", 0x137d "ext",
    0x137f "minix", 0x138f "minix (30 char.)", 0x1cd1 "devpts", 0x2468 "minix v2",
    0x2478 "minix v2 (30 char.)", 0x3434 "nilfs", 0x4000 "isofs", 0x4004 "isofs", 0x4006 "fat",
    0x4244 "hfs", 0x482b "hfs+", 0x4858 "hfsx", 0x4d44 "msdos", 0x4d5a "minix3", 0x517b "smb",
    0x564c "novell", 0x5df5 "exofs", 0x6969 "nfs", 0x7275 "romfs", 0x72b6 "jffs2", 0x9660 "isofs",
    0x9fa0 "proc", 0x9fa1 "openprom", 0x9fa2 "usbdevfs", 0xadf5 "adfs", 0xadff "affs",
    0xef51 "ext2", 0xef53 "ext2/ext3", 0xf15f "ecryptfs", 0x11954 "ufs", 0x27e0eb "cgroupfs",
    0x414a53 "efs", 0xc0ffee "hostfs", 0xc36400 "ceph", 0x1021994 "tmpfs", 0x1021997 "v9fs",
    0x1161970 "gfs/gfs2", 0x12fd16d "xia", 0x12ff7b4 "xenix", 0x12ff7b5 "sysv4", 0x12ff7b6 "sysv2",
    0x12ff7b7 "coh", 0x13111a8 "ibrix", 0x7655821 "rdt", 0x9041934 "anon-inode FS",
    0xbad1dea "futexfs", 0xbd00bd0 "lustre", 0x11307854 "inodefs", 0x13661366 "balloon-kvm-fs",
    0x15013346 "udf", 0x19800202 "mqueue", 0x19830326 "fhgfs", 0x1badface "bfs", 0x2011bab0 "exfat",
    0x24051905 "ubifs", 0x28cd3d45 "cramfs", 0x2bad1dea "inotifyfs", 0x2fc12fc1 "zfs",
    0x3153464a "jfs", 0x42465331 "befs", 0x42494e4d "binfmt_misc", 0x43415d53 "smackfs",
    0x444d4142 "dma-buf-fs", 0x453dcd28 "cramfs-wend", 0x454d444d "devmem", 0x45584653 "exfs",
    0x474d454d "guest-memfd", 0x47504653 "gpfs", 0x4e554c4c "nullfs", 0x50494446 "pidfs",
    0x50495045 "pipefs", 0x52654973 "reiserfs", 0x5345434d "secretmem", 0x5346314d "m1fs",
    0x5346414f "afs", 0x53464846 "wslfs", 0x5346544e "ntfs", 0x534f434b "sockfs", 0x54190100 "ufs",
    0x565a4653 "vzfs", 0x58295829 "zsmallocfs", 0x58465342 "xfs", 0x5a3c69f0 "aafs",
    0x5a4f4653 "zonefs", 0x5dca2df5 "sdcardfs", 0x61636673 "acfs", 0x6165676c "pstorefs",
    0x61756673 "aufs", 0x62646576 "bdevfs", 0x62656570 "configfs", 0x62656572 "sysfs",
    0x63677270 "cgroup2fs", 0x64626720 "debugfs", 0x64646178 "daxfs", 0x65735543 "fusectl",
    0x65735546 "fuseblk", 0x67596969 "rpc_pipefs", 0x68191122 "qnx6", 0x6b414653 "k-afs",
    0x6c6f6f70 "binderfs", 0x6e667364 "nfsd", 0x6e736673 "nsfs", 0x73636673 "securityfs",
    0x73717368 "squashfs", 0x73727279 "btrfs_test", 0x73757245 "coda", 0x7461636f "ocfs2",
    0x74726163 "tracefs", 0x786f4256 "vboxsf", 0x794c7630 "overlayfs", 0x7c7c6673 "prl_fs",
    0x858458f6 "ramfs", 0x9123683e "btrfs", 0x958458f6 "hugetlbfs", 0xa501fcf5 "vxfs",
    0xaad7aaea "panfs", 0xabba1974 "xenfs", 0xbacbacbc "vmhgfs", 0xbeefdead "snfs",
    0xc7571590 "ppc-cmm-fs", 0xc97e8168 "logfs", 0xca451a4e "bcachefs", 0xcafe4a11 "bpf_fs",
    0xde5e81e4 "efivarfs", 0xe0f5e1e2 "erofs", 0xf2f52010 "f2fs", 0xf97cff8c "selinux",
    0xf995e849 "hpfs", 0xfe534d42 "smb2", 0xff534d42 "cifs",
}
