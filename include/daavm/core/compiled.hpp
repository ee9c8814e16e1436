#pragma once

// Heavy code that is no template is declared in a .hpp and defined in the .ipp beside it. By
// default the header includes its .ipp, and the definitions are inline. The CMake target
// daavm::compiled defines DAAVM_COMPILED, and builds every .ipp once instead.

#ifdef DAAVM_COMPILED
#define DAAVM_INLINE
#else
#define DAAVM_INLINE inline
#endif
