use hyp_plan::{FitVisits, Locate};

use crate::{Files, assert_refused, fitted, planned};

const SITES: &str = "site,x,y\nP,1,0\nQ,2,0\nR,3,0";
const HOMES: &str = "customer,x,y,demand\nA,0,0,1\nB,4,0,1";

/// Each further unit of distance halves the visits.
const LONG: &str = "customer,site,visits|A,P,40|A,Q,20|A,R,10|B,P,5|B,Q,10|B,R,20";

fn halving(visits: &str, options: &str) -> Result<f64, String> {
    let files: Files<'_> = &[("v", &visits.replace('|', "\n")), ("s", &SITES), ("c", &HOMES)];
    let fit = fitted::<FitVisits>(&format!("v --sites s --decay exponential {options}"), files)?;
    Ok((1000.0 * 2f64.ln() / fit["beta"].as_f64().unwrap()).round() / 1000.0)
}

#[test]
fn a_survey_is_read_in_every_form() {
    assert_eq!(halving(LONG, "--customers c"), Ok(1.0));
    assert_eq!(halving("zone,R,Q,P\nA,10,20,40\nB,20,10,5", "--customers c"), Ok(1.0));
    assert_eq!(halving("origin,store,minutes,trips|A,P,1,40|A,Q,2,20|A,R,3,10", ""), Ok(1.0));
    assert_eq!(halving("customer,x,y,site,visits|A,0,0,P,40|A,0,0,Q,20|A,0,0,R,10", ""), Ok(1.0));
}

#[test]
fn what_leaves_a_doubt_is_refused() {
    for (visits, options, cause) in [
        (&LONG.replace("visits", "n")[..], "--customers c", "the columns [\"n\"] have no role"),
        ("customer,site,time,visits|A,P,9,40|A,Q,8,20|A,R,7,10", "--customers c", "--ignore time"),
        ("customer,x,y,site,visits|A,1,0,P,40|A,2,0,Q,20", "", "not where it lives"),
        ("customer,site,time,visits|A,P,1,40|A,Q,2,20|B,Q,2,10|B,R,1,20", "", "--missing-rows not-offered"),
    ] {
        assert_refused(halving(visits, options), cause);
    }
    assert_eq!(
        halving("customer,site,time,visits|A,P,1,40|A,Q,2,20|B,Q,2,10|B,R,1,20", "--missing-rows not-offered"),
        Ok(1.0)
    );
}

#[test]
fn a_plan_fits_on_its_own_distances_or_not_at_all() {
    let plan = |visits: &str| {
        let files: Files<'_> = &[
            ("v", &visits.replace('|', "\n")),
            ("s", &"site,x,y\nP,1,0"),
            ("k", &"site,x,y\nQ,2,0\nR,3,0"),
            ("c", &HOMES),
        ];
        planned::<Locate>("--customers c --sites s --competitors k --visits v --decay exponential", files)
    };
    let timed = "customer,site,minutes,visits|A,P,5,40|A,Q,10,20|A,R,15,10";
    assert!((plan(timed).unwrap().to_json()["fit"]["beta"].as_f64().unwrap() - 2f64.ln()).abs() < 1e-9);
    assert_refused(plan(&format!("{timed}|Z,P,5,1")), "row 5, column \"customer\": there is no customer \"Z\"");
}
