/* The keys of [les], and what each subgrid model is made of. */
#pragma once

#include "host/case/case.h"
#include "kernels/models/les/arguments.h"

typedef enum { TEST_FILTER_NODAL, TEST_FILTER_MODAL } TestFilter;
typedef enum { DYNAMIC_DOMAIN_AUTO, DYNAMIC_DOMAIN_MESH, DYNAMIC_DOMAIN_ELEMENT } DynamicDomain;

/* What a closure is made of: the last columns of its row in kernels/models/les/closure_table.h. */
typedef struct {
    /* The row whose formula gives the rate that the coefficients multiply; with CLOSURE_NONE the rate is 1.
     */
    ClosureModel formula;
    int power;                       /* of its constant */
    int coefficient_rows, flux_rows; /* of Closure.coefficients and .subgrid_flux, for a multiscale model */
    bool has_test_level;             /* it reads les.test_order */
    bool uses_germano_lilly;         /* finds its coefficients by test filtering */
    bool uses_variational_germano;   /* the same, by the variational identity */
    bool has_adaptive_length;        /* host/models/adaptive sets its coefficients, and it needs no damping */
    bool acts_on_small_scales;       /* from the high modes to the high modes */
    bool has_cross_terms;            /* of the residual-based fine scales */
    bool has_residual_viscosity;     /* from the speed of those scales */
    double tau_constant;             /* the default of les.tau_constant */
} ClosureTraits;

extern const ClosureTraits closure_traits[CLOSURE_MODEL_COUNT];

typedef struct {
    SectionHeader header;
    ClosureModel model;
    double
        constants[CLOSURE_MODEL_COUNT]; /* each model has its own key, so that a sweep can vary the model */
    double prandtl;
    double yoshizawa;

    WallDamping damping;
    double van_driest_constant;
    double friction_velocity; /* 0: measured */
    double von_karman;
    double mason_thomson_exponent;
    WallSensor wall_sensor;
    double wall_sensor_constant;
    bool shock_sensor;

    TestFilter test_filter;
    int test_order; /* 0: follows the order */
    double test_ratio;
    int average;
    bool dynamic_prandtl;
    DynamicDomain dynamic_domain;

    double vms_constant;
    double tau_constant; /* 0: the model's own */
    double residual_constant;

} LesSettings;

extern const KeyTable les_keys;

static inline const LesSettings *les_settings(const Case *whole) {
    return case_settings(whole, &les_keys);
}

/* Whether the case has a subgrid model. */
static inline bool closure_is_on(const Case *whole) {
    return les_settings(whole)->model != CLOSURE_NONE;
}
