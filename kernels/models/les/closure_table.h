/* The subgrid closures. A row's word selects it in a case file, and its last columns are members of
 * ClosureTraits (host/models/les/keys.h). */
#pragma once

/* Eddy viscosities, nu_t = C^power Delta^2 closure_WORD(point), with that formula in closures/WORD.h.
 * Columns: constant, word, the key that sets C, its default, its power, its help, and traits. */
/* clang-format off */
#define CLOSURE_FORMULAS(X) \
    X(CLOSURE_SMAGORINSKY, smagorinsky, "smagorinsky_constant", "0.1", 2, "Cs of the Smagorinsky model", ) \
    X(CLOSURE_DYNAMIC, dynamic, "dynamic_limit", "0.5", 2, "The largest Cs that the dynamic model may find", \
      .has_test_level = true, .uses_germano_lilly = true) \
    X(CLOSURE_WALE, wale, "wale_constant", "0.5", 2, "Cw of the WALE model", ) \
    X(CLOSURE_VREMAN, vreman, "vreman_constant", "0.07", 1, "c of Vreman's model, about 2.5 Cs^2", ) \
    X(CLOSURE_SIGMA, sigma, "sigma_constant", "1.35", 2, "C of the sigma model", ) \
    X(CLOSURE_ADAPTIVE, adaptive, "adaptive_constant", "0.1", 2, \
      "The Cs that the adaptive model starts from, and its least outside the adapted layers", \
      .has_adaptive_length = true)

/* The variational multiscale models. Columns: constant, word and traits. */
#define MULTISCALE_CLOSURES(X) \
    X(CLOSURE_VMS_SMAGORINSKY, vms_smagorinsky, .flux_rows = SUBGRID_VALUES, .has_test_level = true, \
      .acts_on_small_scales = true) \
    X(CLOSURE_DYNAMIC_YOSHIZAWA, dynamic_yoshizawa, .formula = CLOSURE_SMAGORINSKY, \
      .coefficient_rows = GERMANO_EQUATIONS, .has_test_level = true, .uses_variational_germano = true, \
      .tau_constant = 0.5) \
    X(CLOSURE_RBEV, rbev, .coefficient_rows = COEFFICIENTS, .flux_rows = 1, .has_residual_viscosity = true, \
      .tau_constant = 1) \
    X(CLOSURE_RBVM, rbvm, .flux_rows = SUBGRID_VALUES, .has_cross_terms = true, .tau_constant = 0.5) \
    X(CLOSURE_MM1, mm1, .formula = CLOSURE_SMAGORINSKY, .coefficient_rows = COEFFICIENTS, \
      .flux_rows = SUBGRID_VALUES, .has_cross_terms = true, .has_test_level = true, \
      .uses_variational_germano = true, .tau_constant = 0.5) \
    X(CLOSURE_MM2, mm2, .coefficient_rows = COEFFICIENTS, .flux_rows = SUBGRID_VALUES, \
      .has_cross_terms = true, .has_residual_viscosity = true, .tau_constant = 0.5)
/* clang-format on */

#define CLOSURE_CONSTANT(constant, ...) constant,
typedef enum {
    CLOSURE_NONE,
    CLOSURE_FORMULAS(CLOSURE_CONSTANT) MULTISCALE_CLOSURES(CLOSURE_CONSTANT) CLOSURE_MODEL_COUNT
} ClosureModel;
#undef CLOSURE_CONSTANT
