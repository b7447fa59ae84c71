"""Four open solvers on an LP or MPS file. Each gives the optimum, or None if it finds the model infeasible."""

import subprocess

import highspy
import pulp
import pyscipopt
import swiglpk as glp


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    solver.run()
    status = solver.getModelStatus()
    assert status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible), status
    return solver.getObjectiveValue() if status == highspy.HighsModelStatus.kOptimal else None


def scip(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    # On a few variables these only cost time.
    model.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
    model.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    model.optimize()
    assert model.getStatus() in ("optimal", "infeasible"), model.getStatus()
    return model.getObjVal() if model.getStatus() == "optimal" else None


def cbc(path):
    answer = path.with_suffix(".txt")
    answer.unlink(missing_ok=True)
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, path, "increment", "0", "solve", "solution", answer]
    subprocess.run(command, capture_output=True, check=True)
    verdict = answer.read_text().splitlines()[0]
    assert verdict.startswith("Optimal") or "nfeasible" in verdict, verdict
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None


def glpk(path):
    glp.glp_term_out(glp.GLP_OFF)
    model, settings = glp.glp_create_prob(), glp.glp_iocp()
    if path.suffix == ".lp":
        assert glp.glp_read_lp(model, None, str(path)) == 0
    else:
        assert glp.glp_read_mps(model, glp.GLP_MPS_FILE, None, str(path)) == 0
    glp.glp_init_iocp(settings)
    settings.presolve = glp.GLP_ON
    assert glp.glp_intopt(model, settings) in (0, glp.GLP_ENOPFS)
    optimum = glp.glp_mip_obj_val(model) if glp.glp_mip_status(model) == glp.GLP_OPT else None
    glp.glp_delete_prob(model)
    return optimum
