#!/usr/bin/env python3
"""Runs a static Linux program under Unicorn, and serves its stat calls with rawstat.

The only other system calls are write and exit_group, so PROGRAM must not use a libc. guest.c is
such a program. It has the standard descriptors, the files under its root, and /virtual, which
exists only in the emulator.
"""

import argparse
import errno
import os
import struct
import sys
from ctypes import (CDLL, Array, Structure, byref, c_char_p, c_int, c_long, c_size_t, c_uint,
                    c_uint64, create_string_buffer, get_errno)
from typing import Iterator, NamedTuple, Optional

import unicorn as u
from unicorn import Uc, UcError, arm64_const, arm_const, mips_const, ppc_const, x86_const

AT_FDCWD: int = -100
AT_EMPTY_PATH: int = 0x1000
PATH_MAX: int = 4096
PAGE: int = 4096
STACK: int = 0x7000_0000
MOST_MEMORY: int = 1 << 30

rawstat: CDLL = CDLL("librawstat.so.1")
libc: CDLL = CDLL(None, use_errno=True)


class Arguments(Structure):
    _fields_ = [("path", c_uint64), ("buffer", c_uint64), ("dirfd", c_int),
                ("flags", c_uint), ("mask", c_uint), ("has_path", c_uint)]


class Target(Structure):
    _fields_ = [("path", c_char_p), ("fd", c_int), ("follow", c_int)]


def check(result: int) -> int:
    """Raises a negative errno, which is how rawstat reports every error."""
    if result < 0:
        raise OSError(-result, os.strerror(-result))
    return result


class Files:
    """The guest's file system and descriptors."""

    def __init__(self, root: str) -> None:
        self.descriptors: list[int] = [s.fileno() for s in (sys.stdin, sys.stdout, sys.stderr) if s]
        self.root: int = os.open(root, os.O_PATH | os.O_DIRECTORY)
        try:
            os.close(self.open(b"/", follow=True))
        except OSError as error:
            raise ValueError(f"openat2, from Linux 5.6, must work: {error.strerror}") from error

    def descriptor(self, fd: int) -> int:
        """The emulator's own descriptors, such as the root, are closed to the guest."""
        return check(fd if fd in self.descriptors else -errno.EBADF)

    def open(self, path: bytes, follow: bool) -> int:
        """The kernel keeps `..` and links inside the root, and rejects /proc's links."""
        flags: int = os.O_PATH | os.O_CLOEXEC | (0 if follow else os.O_NOFOLLOW)
        sys_openat2, resolve_in_root, resolve_no_magiclinks = 437, 0x10, 0x02
        how: bytes = struct.pack("QQQ", flags, 0, resolve_in_root | resolve_no_magiclinks)
        for _ in range(100):  # EAGAIN means that a rename elsewhere raced with the lookup.
            fd: int = libc.syscall(c_long(sys_openat2), c_long(self.root), path, how, c_size_t(24))
            if fd >= 0 or get_errno() != errno.EAGAIN:
                break
        return check(fd if fd >= 0 else -get_errno())

    def is_root(self, path: bytes) -> bool:
        fd: int = self.open(path or b".", follow=True)
        try:
            return os.path.sameopenfile(fd, self.root)
        finally:
            os.close(fd)

    def status(self, target: Target, mask: int) -> Array:
        """The `struct rawstat_statx` of a file."""
        status: Array = (c_uint64 * 32)()
        if target.path is None:
            fd: int = os.dup(self.descriptor(target.fd))
        elif target.fd != AT_FDCWD:
            self.descriptor(target.fd)
            check(-errno.ENOTDIR)  # A directory of the host would lead out of the root.
        else:
            path: bytes = target.path
            if os.path.basename(path) == b"virtual" and self.is_root(os.path.dirname(path)):
                # st_ino, st_nlink, st_mode, st_size and the mask. The other fields are 0.
                struct.pack_into("=8xQQI20xQ136xI", status, 0, 1, 1, 0o100444, 42, 0x7ff)
                return status
            fd = self.open(path, bool(target.follow))
        result: int = rawstat.rawstat_statx(fd, b"", AT_EMPTY_PATH, c_uint(mask), status)
        os.close(fd)
        check(result)
        return status


def serve(uc: Uc, files: Files, guest: bytes, number: int, registers: list[int]) -> int:
    """Serves one stat call. It returns 0, or raises OSError."""
    args, target, out = Arguments(), Target(), create_string_buffer(256)
    check(rawstat.rawstat_layout_arguments(guest, number, (c_uint64 * 6)(*registers), byref(args)))
    path: Optional[bytes] = read_path(uc, args.path) if args.path else None
    check(rawstat.rawstat_layout_target(guest, number, byref(args), path, byref(target)))
    status: Array = files.status(target, args.mask)
    size: int = check(rawstat.rawstat_layout_encode_call(guest, number, status, out, c_size_t(256)))
    uc.mem_write(args.buffer, out.raw[:size])
    return 0


def read_path(uc: Uc, address: int) -> Optional[bytes]:
    """At most PATH_MAX bytes of the C string at a guest address, or None if it is not mapped."""
    path: bytes = b""
    try:
        while len(path) < PATH_MAX and (byte := uc.mem_read(address + len(path), 1)) != b"\0":
            path += byte
    except UcError:
        return None
    return path


def stat_calls(name: str) -> list[int]:
    """The numbers of an architecture's stat calls."""
    numbers: Array = (c_uint * 16)()
    count: int = rawstat.rawstat_layout_calls(os.fsencode(name), numbers, c_size_t(16))
    if count == -errno.EINVAL:
        raise ValueError(f"unknown architecture '{name}'")
    return numbers[:check(count)]


class Machine(NamedTuple):
    """How Unicorn names an architecture and its registers, and two system call numbers."""

    arch: int
    mode: int
    constants: object
    prefix: str
    stack: str
    number: str
    arguments: str
    result: str
    write: int
    exit_group: int
    interrupt: Optional[int]  # what its system call instruction raises
    elf: tuple[int, int, int]  # its ELF class, byte order and machine

    def register(self, name: str) -> int:
        return getattr(self.constants, self.prefix + name)


BIG_32: int = u.UC_MODE_32 | u.UC_MODE_BIG_ENDIAN
MACHINES: dict[str, Machine] = {
    "x86_64": Machine(u.UC_ARCH_X86, u.UC_MODE_64, x86_const, "UC_X86_REG_",
                      "RSP", "RAX", "RDI RSI RDX R10 R8 R9", "RAX", 1, 231, None, (2, 1, 62)),
    "aarch64": Machine(u.UC_ARCH_ARM64, u.UC_MODE_ARM, arm64_const, "UC_ARM64_REG_",
                       "SP", "X8", "X0 X1 X2 X3 X4 X5", "X0", 64, 94, 2, (2, 1, 183)),
    "arm": Machine(u.UC_ARCH_ARM, u.UC_MODE_ARM, arm_const, "UC_ARM_REG_",
                   "SP", "R7", "R0 R1 R2 R3 R4 R5", "R0", 4, 248, 2, (1, 1, 40)),
    "powerpc": Machine(u.UC_ARCH_PPC, BIG_32, ppc_const, "UC_PPC_REG_",
                       "1", "0", "3 4 5 6 7 8", "3", 4, 234, 8, (1, 2, 20)),
    "mips": Machine(u.UC_ARCH_MIPS, BIG_32, mips_const, "UC_MIPS_REG_",
                    "SP", "V0", "A0 A1 A2 A3", "V0", 4004, 4246, 17, (1, 2, 8)),
}


def segments(elf: bytes) -> Iterator[tuple[int, int, bytes]]:
    """The address, the size and the content in the file of each loadable segment."""
    is_64_bit, order = elf[4] == 2, "<" if elf[5] == 1 else ">"
    table, size, count = struct.unpack_from(order + ("32xQ14xHH" if is_64_bit else "28xI10xHH"), elf)
    if table + max(size, 56 if is_64_bit else 32) * count > len(elf):
        raise ValueError("the program is cut off in its headers")
    for index in range(count):
        fields: str = order + ("I4xQQ8xQQ" if is_64_bit else "III4xII")
        kind, offset, address, in_file, in_memory = struct.unpack_from(fields, elf, table + index * size)
        if kind == 1 and in_file > 0 and (in_file > in_memory or offset + in_file > len(elf)):
            raise ValueError("a segment of the program is cut off")
        if kind == 1:
            yield address, in_memory, elf[offset:offset + in_file]


def load(uc: Uc, name: str, elf: bytes) -> int:
    """Maps the program, and returns its entry point."""
    if not elf.startswith(b"\x7fELF") or len(elf) < 64:
        raise ValueError("the program is not an ELF file")
    order: str = "little" if elf[5] == 1 else "big"
    if (elf[4], elf[5], int.from_bytes(elf[18:20], order)) != MACHINES[name].elf:
        raise ValueError(f"the program is for another architecture than {name}")
    loadable: list[tuple[int, int, bytes]] = list(segments(elf))
    if not loadable:
        raise ValueError("the program has no loadable segment")
    start: int = min(address for address, _, _ in loadable) // PAGE * PAGE
    end: int = max(address + size for address, size, _ in loadable)
    if end - start > MOST_MEMORY:
        raise ValueError(f"the program needs {end - start} bytes of memory, and may have {MOST_MEMORY}")
    uc.mem_map(start, (end - start) // PAGE * PAGE + PAGE)
    for address, _, content in loadable:
        uc.mem_write(address, content)
    return int.from_bytes(elf[24:24 + 4 * elf[4]], order)


def run(name: str, elf: bytes, files: Files) -> None:
    numbers: list[int] = stat_calls(name)
    if name not in MACHINES:
        raise ValueError(f"this example cannot run '{name}'; choose from {', '.join(MACHINES)}")
    machine, guest = MACHINES[name], name.encode()

    def system_call(uc: Uc) -> int:
        number: int = uc.reg_read(machine.register(machine.number))
        registers: list[int] = [uc.reg_read(machine.register(r)) for r in machine.arguments.split()]
        if name == "mips":  # The last two arguments are on the stack.
            stack: int = uc.reg_read(machine.register(machine.stack))
            registers += struct.unpack(">II", uc.mem_read(stack + 16, 8))
        if number in numbers:
            return serve(uc, files, guest, number, registers)
        if number == machine.write:
            fd: int = files.descriptor(registers[0])
            return os.write(fd, uc.mem_read(registers[1], min(registers[2], PAGE)))
        if number == machine.exit_group:
            os._exit(registers[0] & 0xff)  # Unicorn ignores SystemExit in a hook.
        return check(-errno.ENOSYS)

    def on_system_call(uc: Uc, *_: object) -> None:
        """Returns to the guest, with the architecture's convention for errors."""
        try:
            value, failed = system_call(uc), False
        except (OSError, UcError) as error:  # A UcError is for memory that is not mapped.
            number: int = error.errno if isinstance(error, OSError) else errno.EFAULT
            value, failed = check(rawstat.rawstat_layout_errno_to(guest, number)), True
        if name in ("mips", "powerpc"):  # For powerpc, 1 is the summary-overflow bit.
            uc.reg_write(machine.register("A3" if name == "mips" else "CR0"), int(failed))
        elif failed:
            value = -value
        uc.reg_write(machine.register(machine.result), value)

    def on_interrupt(uc: Uc, interrupt: int, _: object) -> None:
        if interrupt != machine.interrupt:
            raise ValueError(f"the guest raised CPU exception {interrupt}")
        on_system_call(uc)

    uc: Uc = Uc(machine.arch, machine.mode)
    uc.mem_map(STACK - 16 * PAGE, 17 * PAGE)
    uc.reg_write(machine.register(machine.stack), STACK)
    uc.hook_add(u.UC_HOOK_INTR, on_interrupt)
    if name == "x86_64":  # Unicorn 2.0 and 2.1 have different keywords for the last argument.
        uc.hook_add(u.UC_HOOK_INSN, on_system_call, None, 1, 0, x86_const.UC_X86_INS_SYSCALL)
    uc.emu_start(load(uc, name, elf), 0)
    raise ValueError("the guest jumped to address 0")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", metavar="DIR", required=True,
                        help="the guest's root and working directory")
    parser.add_argument("architecture", metavar="ARCHITECTURE", help=", ".join(MACHINES))
    parser.add_argument("program", metavar="PROGRAM")
    options: argparse.Namespace = parser.parse_args()
    try:
        with open(options.program, "rb") as file:
            program: bytes = file.read()
        run(options.architecture, program, Files(options.root))
    except (OSError, UcError, ValueError, struct.error) as error:
        sys.exit(f"emulate.py: {error}")
