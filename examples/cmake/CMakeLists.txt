cmake_minimum_required(VERSION 3.20)
project(echo C)

set(SARUS2C "npx;sarus2c" CACHE STRING "The command that runs sarus2c, as a list")

# Makes a static library of a Sarus file. Its C is generated again when the file or one that it includes changes.
function(add_sarus_library target source)
  get_filename_component(source "${source}" ABSOLUTE)
  get_filename_component(stem "${source}" NAME_WLE)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${stem}")
  add_custom_command(
    OUTPUT "${output}.c" "${output}.h"
    COMMAND ${SARUS2C} "${source}" --emit c,h -o "${CMAKE_CURRENT_BINARY_DIR}" --depfile "${output}.d" ${ARGN}
    DEPENDS "${source}"
    DEPFILE "${output}.d"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
  add_library(${target} STATIC "${output}.c" "${output}.h")
  target_include_directories(${target} PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${target} PUBLIC m)
endfunction()

add_sarus_library(echo_dsp echo.sr)

add_executable(echo main.c)
target_link_libraries(echo PRIVATE echo_dsp)
