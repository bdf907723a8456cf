/* The case's filter along one line of an element. */
#pragma once

#include "host/models/filter/keys.h"
#include "host/scheme/basis.h"

/* Fills the n by n `matrix`, which takes values at the solution points to the filtered ones. */
void filter_matrix(const FilterSettings *settings, const Basis *basis, double *matrix);
