# Against a prebuilt folder:  cmake -B build -Dlcdkit_DIR=DIST/lib/cmake/lcdkit
# From source:                cmake -B build -DLCDKIT_SOURCE=CHECKOUT
cmake_minimum_required(VERSION 3.18)

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m0 -mthumb --specs=nano.specs -Os")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
project(lcdkit_qemu_example LANGUAGES C)

if(LCDKIT_SOURCE)
  set(LCDKIT_TARGET thumbv6m-none-eabi CACHE STRING "")
  add_subdirectory("${LCDKIT_SOURCE}/bindings-c" lcdkit)
else()
  find_package(lcdkit 0.1 REQUIRED)
endif()

add_executable(example main.c board.c)
target_link_libraries(example PRIVATE lcdkit::lcdkit)
target_link_options(example PRIVATE -nostartfiles "-T${CMAKE_CURRENT_SOURCE_DIR}/link.ld")
