use hyp_plan::{Conjoint, Plan};

use crate::{assert_refused, close, planned};

const LEVELS: &str = "attribute,level,cost\nSize,small,1\nSize,large,2\nPrice,$900,\nPrice,\"$1,100\",";

fn read(levels: &str, worths: &str, options: &str) -> Result<Plan, String> {
    planned::<Conjoint>(
        &format!("--levels l --part-worths w --products 1 {options}"),
        &[("l", &levels), ("w", &worths.replace('|', "\n"))],
    )
}

/// Each combination's utility over buying nothing, for one respondent.
#[track_caller]
fn assert_utilities(plan: Result<Plan, String>, expected: [f64; 4]) {
    let share = |product| plan.as_ref().unwrap().problem().evaluate(&[product]).unwrap().objective();
    let found = [0, 1, 2, 3].map(|product| (share(product) / (1.0 - share(product))).ln());
    assert!(found.iter().zip(expected).all(|(&own, expected)| close(own, expected)), "{found:?}");
}

#[test]
fn part_worths_are_read_in_every_form() {
    for (worths, options) in [
        ("id,small,large,$900,\"$1,100\",none|1,-0.5,0.5,1,-1,0.25", ""),
        ("id,Size: small,Size.large,Price $900,\"Price=$1,100\",RLH,NONE|1,-0.5,0.5,1,-1,0.7,0.25", ""),
        (",Size,,Price,,|Respondent,small,large,$900,\"$1,100\",None|1,-0.5,0.5,1,-1,0.25", ""),
        ("ID,A1: small,A2: large,B1: $900,\"B2: $1,100\",None|1,-0.5,0.5,1,-1,0.25", ""),
        ("ID,A1B1,A2B1,NONE|1,-0.5,1,0.25", "--coding effects"),
        ("id,large,price,none|1,1,-0.01,-9.25", "--coding dummy"),
    ] {
        assert_utilities(read(LEVELS, worths, options), [0.25, -1.75, 1.25, -0.75]);
    }
}

#[test]
fn interactions_add_to_the_levels() {
    let worths = "id,small,$900,small x $900,none|1,-0.5,1,0.1,0.25";
    assert_utilities(read(LEVELS, worths, "--coding effects"), [0.35, -1.85, 1.15, -0.65]);
    assert_utilities(read(LEVELS, worths, "--coding dummy"), [0.35, -0.75, 0.75, -0.25]);
}

#[test]
fn signs_and_a_level_called_none_are_kept_apart() {
    let levels = "attribute,level\nCover,None\nCover,full\nChange,-10%\nChange,10%";
    assert_utilities(
        read(levels, "id,Cover: full,Change: 10%,Change: -10%,none|1,1,-1,1,0.25", "--coding dummy"),
        [0.75, -1.25, 1.75, -0.25],
    );
    assert_utilities(read(levels, "id,None,full,-10%,10%,NONE|1,0,1,1,-1,0.25", ""), [0.75, -1.25, 1.75, -0.25]);
    assert_refused(read(levels, "id,None,full,-10%,10%|1,0,1,1,-1", ""), "may be a level");
}

#[test]
fn prices_and_segment_sizes_count() {
    let plan = read(
        LEVELS,
        "Segment,Segment Size,small,large,$900,\"$1,100\",none|a,75%,0,0,0,0,0|b,25%,0,0,0,0,99",
        "--goal profit",
    )
    .unwrap();
    assert!(close(crate::objective(&plan), 0.75 * 0.5 * 1099.0));
}

#[test]
fn what_leaves_a_doubt_is_refused() {
    for (levels, worths, cause) in [
        (LEVELS, "id,small,$900,none|1,-0.5,1,0", "--coding dummy"),
        (LEVELS, "id,small,larg,$900,\"$1,100\",none|1,-0.5,0.5,1,-1,0", "the columns [\"larg\"] have no role"),
        (LEVELS, "id,small,large,$900,\"$1,100\",none|1,-40,40,60,-60,9", "zero-centred diffs"),
        (LEVELS, "id,small,large,$900,\"$1,100\"|1,0,0,0,0", "any line would win everyone"),
        (&LEVELS.replace("$900", "cheap"), "id,small,large,cheap,\"$1,100\",none|1,0,0,0,0,0", "expected a price"),
    ] {
        assert_refused(read(levels, worths, "--goal profit"), cause);
    }
}
