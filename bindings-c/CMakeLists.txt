# Builds lcdkit from source, for add_subdirectory or FetchContent. This needs Rust; the folder that
# `cargo xtask dist` writes does not. It defines lcdkit::lcdkit and, for the host, lcdkit::sim.
cmake_minimum_required(VERSION 3.18)
project(lcdkit LANGUAGES C)

set(LCDKIT_TARGET "" CACHE STRING "The Rust target, such as thumbv6m-none-eabi; empty for the host")
set(LCDKIT_CARGO_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Rust builds go")

find_program(LCDKIT_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT LCDKIT_CARGO)
  message(FATAL_ERROR "lcdkit: cargo is missing. Install Rust with rustup, or use a prebuilt "
    "folder from `cargo xtask dist` with find_package(lcdkit).")
endif()
if(CMAKE_CROSSCOMPILING AND NOT LCDKIT_TARGET)
  message(FATAL_ERROR "lcdkit: set LCDKIT_TARGET to the Rust target, such as thumbv6m-none-eabi, "
    "or to an AVR's name. docs/c.md lists them.")
endif()

set(out "${CMAKE_CURRENT_BINARY_DIR}/dist")
set(archives "${out}/lib/liblcdkit.a")
set(tools "AR=${CMAKE_AR}")
if(LCDKIT_TARGET)
  set(target --target "${LCDKIT_TARGET}")
else()
  set(target "")
  list(APPEND archives "${out}/lib/liblcdkit_sim.a")
endif()
if(CMAKE_OBJCOPY)
  list(APPEND tools "OBJCOPY=${CMAKE_OBJCOPY}")
endif()

# Cargo knows when there is nothing to do, and an archive that is unchanged keeps its time.
add_custom_target(lcdkit_archives
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS ${tools}
    "CARGO_TARGET_DIR=${LCDKIT_CARGO_TARGET_DIR}"
    "${LCDKIT_CARGO}" xtask dist ${target} --out "${out}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/.."
  BYPRODUCTS ${archives}
  COMMENT "Building lcdkit"
  VERBATIM)

add_library(lcdkit STATIC IMPORTED GLOBAL)
add_library(lcdkit::lcdkit ALIAS lcdkit)
add_dependencies(lcdkit lcdkit_archives)
set_target_properties(lcdkit PROPERTIES
  IMPORTED_LOCATION "${out}/lib/liblcdkit.a"
  INTERFACE_INCLUDE_DIRECTORIES
    "${CMAKE_CURRENT_SOURCE_DIR}/include;${CMAKE_CURRENT_SOURCE_DIR}/../bindings-cpp/include"
  INTERFACE_LINK_OPTIONS "$<IF:$<PLATFORM_ID:Darwin>,-Wl$<COMMA>-dead_strip,-Wl$<COMMA>--gc-sections>")

if(NOT LCDKIT_TARGET)
  find_package(Threads REQUIRED)
  add_library(lcdkit_sim STATIC IMPORTED GLOBAL)
  add_library(lcdkit::sim ALIAS lcdkit_sim)
  add_dependencies(lcdkit_sim lcdkit_archives)
  set_target_properties(lcdkit_sim PROPERTIES
    IMPORTED_LOCATION "${out}/lib/liblcdkit_sim.a"
    INTERFACE_LINK_LIBRARIES "lcdkit;${CMAKE_THREAD_LIBS_INIT};${CMAKE_DL_LIBS};m")
endif()
