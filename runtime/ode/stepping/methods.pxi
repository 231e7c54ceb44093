# One binder for each method. It gives a run the method's state, and the controller that suits it.


cdef inline void take(void* function, dict own, str name):
    """Point to the kernel's function of this name, if it has one."""
    if name in own:
        (<size_t*>function)[0] = own[name]


cdef void bind_method(Run* run, problem, Arena arena, Callbacks calls):
    kernel, steps = problem.kernel, problem.steps
    cdef real exponent = 1.0 / (kernel.error_order + 1)
    if kernel.kind == "gauss":
        run.method = bind_gauss(run.step.n, problem, arena)
        # Without a predictor, a rejected step is all lost.
        run.controller = trend(arena, 0.65 if run.system.is_compiled else 0.7)
    elif kernel.kind == "radau":
        run.method = bind_radau(run.step.n, problem, arena, calls)
        run.controller = predictive(arena, 0.9) if steps.adaptive else fixed(arena)
    else:
        run.method = bind_tableau(run.step.n, problem, arena)
        # At very high order, 0.8 would aim at an error below round-off.
        run.controller = trend(arena, max(0.8, 0.02**exponent)) if steps.adaptive else fixed(arena)
    run.controller.h, run.controller.max_step, run.controller.exponent = steps.first, steps.largest, exponent
    take(&run.method.expose_seeds, kernel.functions, "expose_seeds")
    take(&run.method.refine, kernel.functions, "refine")
    cdef int* slots = <int*>arena.room(len(kernel.seed_slots) * sizeof(int))
    for k, slot in enumerate(kernel.seed_slots):
        slots[k] = slot
    run.method.seeds, run.method.seed_slots = len(kernel.seed_slots), slots


cdef Method* bind_tableau(Py_ssize_t n, problem, Arena arena) except NULL:
    cdef Tableau* tableau = <Tableau*>arena.room(sizeof(Tableau))
    cdef dict own = problem.kernel.functions
    cdef int k
    tableau.method, tableau.workspace = tableau_method(), arena.room(problem.kernel.workspace)
    take(&tableau.stages, own, "stages")
    take(&tableau.conclude, own, "conclude")
    take(&tableau.estimate, own, "estimate")
    take(&tableau.step_in_lanes, own, "step_in_lanes")
    for k in range(3 if problem.steps.adaptive and not tableau.estimate else 0):
        tableau.spare[k] = arena.numbers(n)
    return &tableau.method


cdef Method* bind_gauss(Py_ssize_t n, problem, Arena arena) except NULL:
    cdef Collocation* co = <Collocation*>arena.room(sizeof(Collocation))
    kernel = problem.kernel
    co.method, co.workspace = gauss_method(), arena.room(kernel.workspace)
    take(&co.step_in_lanes, kernel.functions, "step_in_lanes")
    co.nodes, co.together, co.is_wary = len(kernel.seed_nodes), problem.vectorized, kernel.is_rough
    tables = gauss_tables(co.nodes)
    co.c, co.theta, co.twice = data(tables.c), data(tables.theta), data(tables.twice)
    co.probe_weights, co.to_samples = data(tables.probe_weights), data(tables.to_samples)
    co.columns, co.lobatto = data(tables.columns), data(tables.lobatto)
    co.probes = arena.numbers((PROBES + co.nodes + REMEMBERED + 3) * n)
    co.states = co.probes + PROBES * n
    co.history = co.states + co.nodes * n
    co.scale = co.history + REMEMBERED * n
    co.end_state, co.method.end_slope = co.scale + n, co.scale + 2 * n
    co.velocity = <int*>memset(arena.room(n * sizeof(int)), -1, n * sizeof(int))
    return &co.method


cdef Method* bind_radau(Py_ssize_t n, problem, Arena arena, Callbacks calls) except NULL:
    cdef Implicit* im = <Implicit*>arena.room(sizeof(Implicit))
    cdef Linear* linear = &im.linear
    cdef Py_ssize_t block = MOST_NODES * MOST_NODES
    kernel = problem.kernel
    im.method, im.nodes, im.sweeps = radau_method(), len(kernel.seed_nodes), kernel.sweeps
    tables = radau_tables(im.nodes)
    im.c, im.between = data(tables.packed), tables.between
    linear.shifts, im.theta = im.c + MOST_NODES, im.c + 2 * MOST_NODES
    im.to_modes, im.from_modes = im.theta + block, im.theta + 2 * block
    im.to_slopes, im.to_series, im.probes = im.theta + 3 * block, im.theta + 4 * block, im.theta + 5 * block
    im.Z = arena.numbers((2 * MOST_NODES + 3) * n)
    im.series, im.scale = im.Z + MOST_NODES * n, im.Z + 2 * MOST_NODES * n
    linear.scale = im.scale
    take(&im.sweep_in_lanes, kernel.functions, "sweep_in_lanes")
    if im.sweep_in_lanes:
        take(&linear.jacobian, kernel.functions, "jacobian")
        take(&linear.factor, kernel.functions, "factor")
        take(&linear.damp, kernel.functions, "damp")
        linear.rows, linear.renewal = im.scale + n, EACH_STEP
        linear.parameters, linear.owner = data(problem.parameters), arena.room(kernel.workspace)
    else:
        algebra = Algebra(problem, calls)
        arena.kept.append(algebra)
        algebra.bind(linear)
    return &im.method


cdef Controller* fixed(Arena arena) except NULL:
    cdef Controller* controller = <Controller*>arena.room(sizeof(Controller))
    use_fixed_steps(controller)
    return controller


cdef Controller* trend(Arena arena, real safety) except NULL:
    cdef Trend* rule = <Trend*>arena.room(sizeof(Trend))
    use_trend(rule)
    rule.controller.safety = safety
    return &rule.controller


cdef Controller* predictive(Arena arena, real safety) except NULL:
    cdef Predictive* rule = <Predictive*>arena.room(sizeof(Predictive))
    use_predictive(rule)
    rule.controller.safety = safety
    return &rule.controller
