//! From an expression's tree to a sum of ratios of polynomials.

use std::collections::{BTreeSet, HashMap};

use hyp_core::Literal;

use super::file::{Expression, File, Node};
use super::operators::{self, CONSTANT_POWER, MAX, MIN, MINUS, NEGATE, OVER, PLUS, POWER, SQUARE, SUM, TIMES};
use crate::model::algebra::{Cases, Sum};
use crate::model::linear::{Linear, Scale};
use crate::model::monomials::Monomials;

/// Any function of so many 0-1 variables is written out as its table of values.
const MOST_TABULATED: usize = 10;

const HIGHEST_POWER: f64 = 64.0;

/// Named expressions are copied and rescaled where they are used, which a short file can make endless.
const MOST_WORK: usize = 200_000_000;

/// A ratio takes as much memory as so many terms, without its coefficients, which its copies share.
const RATIO_SIZE: usize = 8;

/// `base + slope · t`, for the one continuous variable `t` that is being solved for.
#[derive(Clone, Default)]
pub(super) struct Value {
    pub base: Sum,
    pub slope: Option<Sum>,
}

impl From<Sum> for Value {
    fn from(base: Sum) -> Self {
        Self { base, slope: None }
    }
}

impl Value {
    fn size(&self) -> usize {
        [Some(&self.base), self.slope.as_ref()].into_iter().flatten().map(size).sum()
    }

    fn add(&mut self, other: Self, scale: Scale) -> Result<(), &'static str> {
        self.base.add_sum(other.base, scale)?;
        other.slope.map_or(Ok(()), |slope| self.slope.get_or_insert_default().add_sum(slope, scale))
    }
}

fn size(sum: &Sum) -> usize {
    let cases = sum.cases.iter().flat_map(|cases| &cases.scenarios);
    1 + sum.linear.terms.len()
        + RATIO_SIZE * sum.ratios.len()
        + cases.map(|(_, own)| RATIO_SIZE + size(own)).sum::<usize>()
}

pub(super) struct Evaluation<'a> {
    pub file: &'a File,
    pub monomials: Monomials,
    /// Each variable in terms of the 0-1 ones, once that is known.
    pub variables: Vec<Option<Sum>>,
    named: Vec<Option<Sum>>,
    work: usize,
}

impl<'a> Evaluation<'a> {
    pub fn new(file: &'a File, variables: Vec<Option<Sum>>) -> Self {
        Self { file, monomials: Monomials::default(), variables, named: vec![None; file.named.len()], work: 0 }
    }

    fn spend(&mut self, work: usize) -> Result<(), String> {
        self.work += work;
        if self.work > MOST_WORK {
            Err(format!("writing it out passes the limit of {MOST_WORK} terms"))
        } else {
            Ok(())
        }
    }

    /// The variables that an expression needs and that are not known, and likewise the named expressions.
    pub fn unknowns(&mut self, expression: &Expression) -> Result<(BTreeSet<usize>, BTreeSet<usize>), String> {
        let (file, mut variables, mut named) = (self.file, BTreeSet::new(), BTreeSet::new());
        let mut waiting = vec![expression];
        while let Some(Expression { nodes, linear }) = waiting.pop() {
            self.spend((nodes.len() + linear.len()) / 4)?;
            for &node in file.nodes[nodes.clone()].iter().chain(linear.iter().map(|(node, _)| node)) {
                match node {
                    Node::Variable(index) if self.variables[index].is_none() => drop(variables.insert(index)),
                    Node::Named(index) if self.named[index].is_none() && named.insert(index) => {
                        waiting.push(&file.named[index])
                    }
                    _ => {}
                }
            }
        }
        Ok((variables, named))
    }

    /// The expression has at most one variable that is not known.
    pub fn value(&mut self, expression: &Expression) -> Result<Value, String> {
        let mut open = HashMap::new();
        // Each named expression needs only earlier ones.
        for index in self.unknowns(expression)?.1 {
            match self.plain_value(&self.file.named[index], &open)? {
                Value { base, slope: None } => self.named[index] = Some(base.tidied()),
                value => drop(open.insert(index, value)),
            }
        }
        self.plain_value(expression, &open)
    }

    fn plain_value(&mut self, expression: &Expression, open: &HashMap<usize, Value>) -> Result<Value, String> {
        let mut stack = Vec::new();
        for &node in self.file.nodes[expression.nodes.clone()].iter().rev() {
            let value = match node {
                Node::Operator { code, operands } => {
                    let operands = stack.drain(stack.len() - operands as usize..).rev().collect();
                    self.apply(code, operands)?
                }
                leaf => self.leaf(leaf, open)?,
            };
            stack.push(value);
        }
        let mut value = stack.pop().unwrap_or_default();
        for &(node, coefficient) in &expression.linear {
            value.add(self.leaf(node, open)?, Scale::new(coefficient))?;
        }
        Ok(value)
    }

    fn leaf(&mut self, node: Node, open: &HashMap<usize, Value>) -> Result<Value, String> {
        let unknown = || Value { base: Sum::default(), slope: Some(Sum::constant(1.0)) };
        let value = match node {
            Node::Number(number) => Sum::constant(number).into(),
            Node::Variable(index) => self.variables[index].clone().map_or_else(unknown, Value::from),
            Node::Named(index) => self.named[index].clone().map_or_else(|| open[&index].clone(), Value::from),
            Node::Operator { .. } => Value::default(),
        };
        self.spend(value.size()).map(|()| value)
    }

    fn apply(&mut self, code: u8, mut operands: Vec<Value>) -> Result<Value, String> {
        if matches!(code, PLUS | SUM | MINUS | NEGATE) {
            // The longest is added to, so that a chain of sums takes linear time.
            let kept = if matches!(code, PLUS | SUM) { operands.len() } else { usize::from(code == MINUS) };
            let longest = (0..kept)
                .max_by_key(|&index| operands[index].base.linear.terms.len() + operands[index].base.ratios.len());
            let mut sum = longest.map(|index| operands.remove(index)).unwrap_or_default();
            for operand in operands {
                self.spend(operand.size())?;
                sum.add(operand, Scale::new(if matches!(code, PLUS | SUM) { 1.0 } else { -1.0 }))?;
            }
            return Ok(sum);
        }
        self.spend(operands.iter().map(Value::size).sum())?;
        let exponent = match operands.last() {
            _ if code == SQUARE => Some(2.0),
            Some(Value { base, slope: None }) if matches!(code, POWER | CONSTANT_POWER) => base.as_constant(),
            _ => None,
        };
        let is_variable = |value: &Value| value.slope.is_some() || value.base.as_constant().is_none();
        let exponent = exponent.filter(|own| {
            own.fract() == 0.0 && own.abs() <= HIGHEST_POWER && (code == SQUARE || is_variable(&operands[0]))
        });
        match (code, exponent) {
            (TIMES, _) => self.product(operands.swap_remove(0), operands.swap_remove(0)),
            (OVER, _) => self.quotient(operands.swap_remove(0), operands.swap_remove(0)),
            (_, Some(exponent)) => {
                let one = || Value::from(Sum::constant(1.0));
                let power =
                    (0..exponent.abs() as u32).try_fold(one(), |power, _| self.product(power, operands[0].clone()))?;
                if exponent < 0.0 { self.quotient(one(), power) } else { Ok(power) }
            }
            _ => self.tabulated(code, operands).map(Value::from),
        }
    }

    fn product(&mut self, one: Value, other: Value) -> Result<Value, String> {
        self.spend((one.base.ratios.len() + 1).saturating_mul(other.base.ratios.len() + 1))?;
        let slope = match (one.slope, other.slope) {
            (Some(_), Some(_)) => return Err(NONLINEAR.into()),
            (Some(slope), None) => Some(slope.times(other.base.clone(), &mut self.monomials)?),
            (None, Some(slope)) => Some(slope.times(one.base.clone(), &mut self.monomials)?),
            (None, None) => None,
        };
        Ok(Value { base: one.base.times(other.base, &mut self.monomials)?, slope })
    }

    fn quotient(&mut self, above: Value, below: Value) -> Result<Value, String> {
        below.slope.is_none().then_some(()).ok_or(NONLINEAR)?;
        let slope = above.slope.map(|slope| slope.over(below.base.clone(), &mut self.monomials)).transpose()?;
        Ok(Value { base: above.base.over(below.base, &mut self.monomials)?, slope })
    }

    /// A function of a few variables is a sum over its points: the value there, times the product that is 1 only there.
    fn tabulated(&mut self, code: u8, operands: Vec<Value>) -> Result<Sum, String> {
        let (name, function) =
            operators::function(code).ok_or_else(|| format!("hyp does not have the operator {code} of .nl"))?;
        operands.iter().all(|own| own.slope.is_none()).then_some(()).ok_or(NONLINEAR)?;
        let mut variables = BTreeSet::new();
        for index in operands.iter().flat_map(|own| own.base.indices()) {
            variables.extend(self.monomials.factors_of(index).into_iter().map(Literal::variable));
        }
        let has_ratios = operands.iter().any(|own| !own.base.ratios.is_empty());
        let is_nested = operands.iter().any(|own| own.base.cases.is_some());
        if matches!(code, MIN | MAX) && !is_nested && (has_ratios || variables.len() > MOST_TABULATED) {
            let scenarios = operands.into_iter().map(|own| (None, own.base)).collect();
            return Ok(Sum { cases: Some(Cases { is_least: code == MIN, scenarios }), ..Sum::default() });
        }
        if variables.len() > MOST_TABULATED {
            return Err(format!(
                "it has {name} of {} 0-1 variables, and hyp takes that of up to {MOST_TABULATED}",
                variables.len()
            ));
        }

        self.spend(operands.iter().map(|own| own.base.indices().count()).sum::<usize>() << variables.len())?;
        let mut table = Linear::default();
        for point in 0..1 << variables.len() {
            let literals: Vec<Literal> =
                (0..).zip(&variables).map(|(bit, &own)| Literal::new(own, point >> bit & 1 == 1)).collect();
            let is_one = |index: usize| self.monomials.factors_of(index).iter().all(|factor| literals.contains(factor));
            let arguments: Vec<f64> = operands.iter().map(|own| own.base.value(&is_one)).collect();
            let value = function(&arguments);
            if !arguments.iter().chain([&value]).all(|own| own.is_finite()) {
                return Err(format!("it has {name} of something at which that is not defined"));
            }
            if value != 0.0 {
                self.monomials.add(&mut table, literals, value)?;
            }
        }
        Ok(table.into())
    }
}

const NONLINEAR: &str = "it is not linear in its continuous variable, so it cannot define that";
