/* Every kernel that the host can launch by name. The table in kernels/CMakeLists.txt names the folders. Each
 * has an arguments.h, whose macro FOLDER_KERNELS lists its kernels, and a kernels.h, which defines them:
 *
 *     ELEMENT(name, Args)    void kernel_name(const Element *element, const Args *args, real *scratch)
 *     ITEM(name, Args)       void kernel_name(const Domain *domain, const Args *args, int64_t item)
 *
 * A team of threads runs an element kernel on one pack; one thread runs an item kernel on one item. */
#pragma once

#include "dsem_kernel_arguments.h"
#include "kernels/api/domain.h"
#include "kernels/api/scratch.h"

#define NO_KERNEL(name, Args)
#define ELEMENT_KERNELS(X) ALL_KERNELS(X, NO_KERNEL)
#define ITEM_KERNELS(X) ALL_KERNELS(NO_KERNEL, X)

#define KERNEL_CONSTANT(name, Args) KERNEL_##name,
typedef enum { ELEMENT_KERNELS(KERNEL_CONSTANT) ELEMENT_KERNEL_COUNT } ElementKernel;
typedef enum { ITEM_KERNELS(KERNEL_CONSTANT) ITEM_KERNEL_COUNT } ItemKernel;
#undef KERNEL_CONSTANT
