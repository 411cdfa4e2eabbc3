#!/usr/bin/env python3
"""Runs a static Linux program under Unicorn, and serves its stat calls with rawstat.

    LD_LIBRARY_PATH=PREFIX/lib python3 emulate.py ARCHITECTURE PROGRAM

The only other system calls are write and exit_group, so PROGRAM must not use a libc. guest.c is
such a program.
"""

import os
import struct
import sys
from ctypes import CDLL, Structure, byref, c_int, c_size_t, c_uint, c_uint64, create_string_buffer
from typing import Iterator, NamedTuple, Optional

import unicorn as u
from unicorn import Uc, UcError, arm64_const, arm_const, mips_const, ppc_const, x86_const


# The glue starts here.
rawstat: CDLL = CDLL("librawstat.so.0")

class Arguments(Structure):
    _fields_ = [("path", c_uint64), ("buffer", c_uint64), ("dirfd", c_int),
                ("flags", c_uint), ("mask", c_uint), ("has_path", c_uint)]

def serve(uc: Uc, guest: bytes, number: int, registers: list[int]) -> int:
    """Serves one stat call. Returns 0, or an errno in the guest's numbering."""
    args, out = Arguments(), create_string_buffer(256)
    rawstat.rawstat_layout_arguments(guest, number, (c_uint64 * 6)(*registers), byref(args))
    path: Optional[bytes] = read_string(uc, args.path) if args.has_path else None
    size: int = rawstat.rawstat_layout_serve(guest, number, byref(args), path, out, c_size_t(256))
    if size < 0:
        return rawstat.rawstat_layout_errno_to(guest, -size)
    return write_memory(uc, args.buffer, out.raw[:size])
# The glue ends here.


EFAULT: int = 14
ENOSYS: int = 38
PAGE: int = 4096
STACK: int = 0x7000_0000
SYSTEM_CALL_INTERRUPT: dict[str, int] = {"aarch64": 2, "arm": 2, "powerpc": 8, "mips": 17}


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

    def register(self, name: str) -> int:
        return getattr(self.constants, self.prefix + name)


BIG_32: int = u.UC_MODE_32 | u.UC_MODE_BIG_ENDIAN
MACHINES: dict[str, Machine] = {
    "x86_64": Machine(u.UC_ARCH_X86, u.UC_MODE_64, x86_const, "UC_X86_REG_",
                      "RSP", "RAX", "RDI RSI RDX R10 R8 R9", "RAX", 1, 231),
    "aarch64": Machine(u.UC_ARCH_ARM64, u.UC_MODE_ARM, arm64_const, "UC_ARM64_REG_",
                       "SP", "X8", "X0 X1 X2 X3 X4 X5", "X0", 64, 94),
    "arm": Machine(u.UC_ARCH_ARM, u.UC_MODE_ARM, arm_const, "UC_ARM_REG_",
                   "SP", "R7", "R0 R1 R2 R3 R4 R5", "R0", 4, 248),
    "powerpc": Machine(u.UC_ARCH_PPC, BIG_32, ppc_const, "UC_PPC_REG_",
                       "1", "0", "3 4 5 6 7 8", "3", 4, 234),
    "mips": Machine(u.UC_ARCH_MIPS, BIG_32, mips_const, "UC_MIPS_REG_",
                    "SP", "V0", "A0 A1 A2 A3", "V0", 4004, 4246),
}


def read_string(uc: Uc, address: int) -> Optional[bytes]:
    """The C string at a guest address, or None if it is not mapped."""
    string: bytes = b""
    try:
        while (byte := bytes(uc.mem_read(address + len(string), 1))) != b"\0":
            string += byte
    except UcError:
        return None
    return string


def write_memory(uc: Uc, address: int, data: bytes) -> int:
    """Returns 0, or EFAULT if the address is not mapped."""
    try:
        uc.mem_write(address, data)
    except UcError:
        return EFAULT
    return 0


def segments(elf: bytes) -> Iterator[tuple[int, bytes]]:
    """The address and the initial content of each loadable segment."""
    is_64_bit, order = elf[4] == 2, "<" if elf[5] == 1 else ">"
    table, size, count = struct.unpack_from(order + ("32xQ14xHH" if is_64_bit else "28xI10xHH"), elf)
    for at in range(table, table + size * count, size):
        fields: str = order + ("I4xQQ8xQQ" if is_64_bit else "III4xII")
        kind, offset, address, in_file, in_memory = struct.unpack_from(fields, elf, at)
        if kind == 1:
            yield address, elf[offset:offset + in_file].ljust(in_memory, b"\0")


def load(uc: Uc, elf: bytes) -> int:
    """Maps the program, and returns its entry point."""
    start: int = min(address for address, _ in segments(elf)) // PAGE * PAGE
    end: int = max(address + len(content) for address, content in segments(elf))
    uc.mem_map(start, (end - start) // PAGE * PAGE + PAGE)
    for address, content in segments(elf):
        uc.mem_write(address, content)
    return int.from_bytes(elf[24:24 + 4 * elf[4]], "little" if elf[5] == 1 else "big")


def set_result(uc: Uc, name: str, value: int, errno: int) -> None:
    """Returns from a system call, with the architecture's convention for errors."""
    machine: Machine = MACHINES[name]
    if name == "mips":
        uc.reg_write(machine.register("A3"), int(errno != 0))
    elif name == "powerpc":
        uc.reg_write(machine.register("CR0"), int(errno != 0))  # the summary-overflow bit
    else:
        errno = -errno
    uc.reg_write(machine.register(machine.result), errno or value)


def run(name: str, elf: bytes) -> None:
    machine, guest = MACHINES[name], name.encode()
    numbers = (c_uint * 16)()
    stat_calls: list[int] = numbers[:rawstat.rawstat_layout_calls(guest, numbers, c_size_t(16))]

    def on_system_call(uc: Uc, *_: object) -> None:
        number: int = uc.reg_read(machine.register(machine.number))
        registers: list[int] = [uc.reg_read(machine.register(r)) for r in machine.arguments.split()]
        if name == "mips":  # The last two arguments are on the stack.
            stack: int = uc.reg_read(machine.register(machine.stack))
            registers += struct.unpack(">II", uc.mem_read(stack + 16, 8))
        if number in stat_calls:
            set_result(uc, name, 0, serve(uc, guest, number, registers))
        elif number == machine.write:
            set_result(uc, name, os.write(registers[0], uc.mem_read(registers[1], registers[2])), 0)
        elif number == machine.exit_group:
            os._exit(registers[0])  # Unicorn ignores SystemExit in a hook.
        else:
            set_result(uc, name, 0, rawstat.rawstat_layout_errno_to(guest, ENOSYS))

    def on_interrupt(uc: Uc, interrupt: int, _: object) -> None:
        if interrupt != SYSTEM_CALL_INTERRUPT[name]:
            raise RuntimeError(f"the guest raised CPU exception {interrupt}")
        on_system_call(uc)

    uc: Uc = Uc(machine.arch, machine.mode)
    uc.mem_map(STACK - 16 * PAGE, 17 * PAGE)
    uc.reg_write(machine.register(machine.stack), STACK)
    if name == "x86_64":
        uc.hook_add(u.UC_HOOK_INSN, on_system_call, arg1=x86_const.UC_X86_INS_SYSCALL)
    else:
        uc.hook_add(u.UC_HOOK_INTR, on_interrupt)
    uc.emu_start(load(uc, elf), 0)


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in MACHINES:
        sys.exit(f"usage: emulate.py {'|'.join(MACHINES)} PROGRAM")
    with open(sys.argv[2], "rb") as program:
        run(sys.argv[1], program.read())
