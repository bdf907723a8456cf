/* The uniform force that drives a channel. */
#pragma once

typedef enum { FORCING_NONE, FORCING_MASS_FLUX, FORCING_CONSTANT } ForcingType;

/* A single item, which sets BulkFlow.force. */
typedef struct {
    ForcingType type;
    double mass_flux, force;
} ForcingArgs;

#define FORCING_KERNELS(ELEMENT, ITEM) ITEM(forcing, ForcingArgs)
