# A user's project, which gets daavm in one of three ways.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(DAAVM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(daavm GIT_REPOSITORY ${DAAVM_GIT_URL} GIT_TAG ${DAAVM_GIT_TAG})
  FetchContent_MakeAvailable(daavm)
elseif(DAAVM_CHECKOUT)
  add_subdirectory(${DAAVM_CHECKOUT} daavm)
else()
  find_package(daavm 0.1 REQUIRED)
endif()

if(TARGET daavm-cli OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "daavm's own programs or settings have reached this project")
endif()

add_executable(consumer main.cpp)
if(DAAVM_USE_COMPILED)
  target_link_libraries(consumer PRIVATE daavm::compiled)
else()
  target_link_libraries(consumer PRIVATE daavm::daavm)
endif()
