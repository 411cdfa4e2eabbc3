cmake_minimum_required(VERSION 3.13)
project(outside C)

find_package(rawstat 0.3 REQUIRED COMPONENTS posix)
add_executable(outside outside.c)
target_link_libraries(outside rawstat::rawstat rawstat::posix)
