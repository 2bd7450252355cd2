# Against a prebuilt folder:  cmake -B build -DCMAKE_PREFIX_PATH=DIST
# From source:                cmake -B build -DLCDKIT_SOURCE=CHECKOUT
cmake_minimum_required(VERSION 3.18)
project(lcdkit_host_example LANGUAGES C)

if(LCDKIT_SOURCE)
  include(FetchContent)
  FetchContent_Declare(lcdkit SOURCE_DIR "${LCDKIT_SOURCE}" SOURCE_SUBDIR bindings-c)
  FetchContent_MakeAvailable(lcdkit)
else()
  find_package(lcdkit 0.1 REQUIRED)
endif()

add_executable(example main.c)
target_link_libraries(example PRIVATE lcdkit::sim)
