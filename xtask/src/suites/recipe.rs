//! From an instance's name to its problem.

use std::str::FromStr;

use anyhow::{Context, Result, bail};
use hyp_core::Problem;
use hyp_models::generate::{Paper, PaperTable, Uniform};

use super::drawn::{self, Draws, Shop};
use super::public;
use super::sources::Sources;

/// The name is a family and then its parameters, joined by hyphens. A drawn family's last one tells its draws apart.
pub fn build(name: &str, sources: &Sources) -> Result<Problem> {
    let draws = Draws::for_instance(name);
    let shop = |products, segments| anyhow::Ok(Shop { products: parse(products)?, segments: parse(segments)? });
    let builder = match name.split('-').collect::<Vec<_>>()[..] {
        [family @ ("signed" | "positive"), variables, ratios, select, seed] => {
            let recipe = if family == "signed" { Uniform::signed } else { Uniform::positive };
            return Ok(recipe(parse(variables)?, parse(ratios)?, parse(select)?).generate(parse(seed)?)?);
        }
        ["paper", kind @ ("signed" | "positive"), variables, ratios, select, seed] => {
            let table = if kind == "signed" { PaperTable::One } else { PaperTable::Two };
            return Ok(Paper::new(table, parse(variables)?, parse(ratios)?, parse(select)?).generate(parse(seed)?)?);
        }
        ["prices", products, levels, segments, offer @ ("all" | "half"), _] => {
            shop(products, segments)?.price_list(parse(levels)?, offer == "all", draws)
        }
        ["slots", products, slots, segments, _] => shop(products, segments)?.display(parse(slots)?, draws),
        ["chain", products, stores, segments, _] => shop(products, segments)?.chain(parse(stores)?, draws),
        ["online", products, segments, _] => shop(products, segments)?.online(draws),
        ["knapsack", variables, ratios, _] => drawn::knapsack(parse(variables)?, parse(ratios)?, draws),
        ["town", sites, customers, open, beta, _] => {
            drawn::town(parse(sites)?, parse(customers)?, parse(beta)?, draws).at_most(parse(open)?)
        }
        ["conjoint", design, respondents, line, scale, goal @ ("share" | "profit"), _] => {
            let levels = design.split('x').map(parse).collect::<Result<Vec<_>>>()?;
            drawn::conjoint(&levels, parse(respondents)?, parse(scale)?, goal == "profit", draws).at_most(parse(line)?)
        }
        ["twin", base, rewrite] => drawn::rewritten(base, rewrite, draws)?,
        ["floors", sites, customers, open, districts, share, _] => {
            drawn::floors(parse(sites)?, parse(customers)?, parse(districts)?, parse(share)?, draws)?
                .at_most(parse(open)?)
        }
        ["volumes", sites, customers, least, _] => {
            drawn::volumes(parse(sites)?, parse(customers)?, parse(least)?, draws)?
        }
        ["caps", variables, _] => drawn::caps(parse(variables)?, draws),
        ["screened", sites, customers, open, _] => {
            drawn::screened(parse(sites)?, parse(customers)?, parse(open)?, draws)
        }
        ["expansion", vertices, _] => drawn::expansion(parse(vertices)?, draws),
        ["modularity", vertices, clusters, _] => drawn::modularity(parse(vertices)?, parse(clusters)?, draws),
        ["dispersion", elements, _] => drawn::dispersion(parse(elements)?, draws),
        ["pairs", elements, _] => drawn::dispersion(parse(elements)?, draws).build()?.linearised()?.to_builder(),
        ["polynomials", variables, degree, ratios, _] => {
            drawn::polynomials(parse(variables)?, parse(degree)?, parse(ratios)?, draws)
        }
        ["capture", file, beta, alpha, open] => {
            public::capture(sources, file, parse(beta)?, parse(alpha)?)?.exactly(parse(open)?)
        }
        ["huff", customers, sites] => public::Gravity::read(sources, customers, sites)?.huff(),
        ["limited", customers, sites, considered] => {
            public::Gravity::read(sources, customers, sites)?.limited(parse(considered)?)
        }
        ["sen", file, no_purchase, most] => public::sen(sources, file, parse(no_purchase)?)?.0.at_most(parse(most)?),
        ["sen", file, no_purchase, space, per_group] => {
            public::sen_with_space(sources, file, parse(no_purchase)?, parse(space)?, parse(per_group)?)?
        }
        ["guo", shape, seed] => public::guo(sources, shape, parse(seed)?)?,
        ["stockcycle"] => public::stockcycle(sources)?,
        ["queues", customers, servers] => public::queues(sources, customers, servers)?,
        ["features", "cancer"] => public::features(sources)?,
        _ => bail!("no family has such a name"),
    };
    Ok(builder.name(name).build()?)
}

fn parse<T: FromStr>(word: &str) -> Result<T> {
    word.parse().ok().with_context(|| format!("`{word}` is not a fitting number"))
}
