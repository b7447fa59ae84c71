//! The header and the segments of an `.nl` file, as in Gay, "Writing .nl Files" (2005).

use std::ops::Range;

use hyp_core::Sense;
use hyp_core::limits::{MAX_CONSTRAINTS, MAX_VARIABLES};

use super::names::Names;
use super::operators::{self, Arity};
use super::source::{Encoding, Source};
use crate::Error;

#[derive(Clone, Copy)]
pub(super) enum Node {
    Number(f64),
    Variable(usize),
    /// A named expression, by the order in which they are defined.
    Named(usize),
    Operator {
        code: u8,
        operands: u32,
    },
}

/// A tree in prefix order, plus linear terms.
#[derive(Clone, Default)]
pub(super) struct Expression {
    pub nodes: Range<usize>,
    pub linear: Vec<(Node, f64)>,
}

#[derive(Default)]
pub(super) struct File {
    /// Those of the first line, which the solution repeats.
    pub options: Vec<f64>,
    pub nodes: Vec<Node>,
    pub is_integer: Vec<bool>,
    pub bounds: Vec<(f64, f64)>,
    pub named: Vec<Expression>,
    pub rows: Vec<Expression>,
    pub limits: Vec<(f64, f64)>,
    pub objectives: Vec<(Sense, Expression)>,
}

struct Parser<'a> {
    source: Source<'a>,
    names: &'a Names,
    file: File,
    /// The order of each named expression, once it is defined.
    ranks: Vec<Option<usize>>,
    /// How many trees and linear terms the header promises that have not come yet.
    owed: [f64; 2],
}

pub(super) fn parse(bytes: &[u8], names: &Names) -> Result<File, Error> {
    let mut parser =
        Parser { source: Source::new(bytes), names, file: File::default(), ranks: Vec::new(), owed: [0.0; 2] };
    parser.header(bytes.len())?;
    while let Some(letter) = parser.source.letter() {
        parser.segment(letter)?;
    }
    let Parser { file, owed, source, .. } = parser;
    let is_whole =
        file.bounds.len() == file.is_integer.len() && file.limits.len() == file.rows.len() && owed == [0.0; 2];
    if is_whole {
        Ok(file)
    } else {
        Err(source.fault("the file does not hold what its header says; it may be cut short"))
    }
}

impl Parser<'_> {
    fn header(&mut self, length: usize) -> Result<(), Error> {
        let Some(kind @ (b'g' | b'b')) = self.source.letter() else {
            return Err(self.source.fault("an .nl file begins with g or b"));
        };
        let lines = (0..10).map(|_| self.source.header_line()).collect::<Result<Vec<_>, _>>()?;
        let number = |line: usize, place: usize| lines[line].get(place).copied().unwrap_or(0.0);
        let count = |line: usize, place: usize| match number(line, place) {
            own if own > MAX_VARIABLES.max(MAX_CONSTRAINTS) as f64 => {
                Err(format!("{own} is above the limit of {MAX_VARIABLES}"))
            }
            own if own < 0.0 || own.fract() != 0.0 || own > length as f64 => {
                Err(format!("the file cannot hold {own} items"))
            }
            own => Ok(own as usize),
        };
        let count = |line: usize, place: usize| count(line, place).map_err(|cause| Error::new(cause).at_line(line + 1));

        let (variables, rows, objectives) = (count(1, 0)?, count(1, 1)?, count(1, 2)?);
        // Integers are the last of each kind: nonlinear in both, in constraints, in objectives, and then all others.
        let (in_rows, in_objectives) = (count(4, 0)?, count(4, 1)?);
        let ends = [count(4, 2)?, in_rows, in_rows.max(in_objectives), variables];
        let integers = [count(6, 2)?, count(6, 3)?, count(6, 4)?, count(6, 0)? + count(6, 1)?];
        self.file.is_integer = vec![false; variables];
        for (end, integers) in ends.into_iter().zip(integers) {
            let marks = end.checked_sub(integers).and_then(|start| self.file.is_integer.get_mut(start..end));
            marks.ok_or_else(|| Error::new("the counts of the variables contradict each other").at_line(7))?.fill(true);
        }

        self.file.options = lines[0].iter().copied().skip(1).collect();
        self.file.options.truncate(number(0, 0) as usize + usize::from(number(0, 2) == 3.0));
        self.file.rows = vec![Expression::default(); rows];
        self.file.objectives = vec![(Sense::Minimize, Expression::default()); objectives];
        self.ranks = vec![None; (0..5).map(|place| count(9, place)).sum::<Result<_, _>>()?];
        self.owed = [(rows + objectives) as f64, number(7, 0) + number(7, 1)];
        if kind == b'b' {
            self.source.encoding = Encoding::Binary { is_big_endian: number(5, 2) == 2.0 };
        }
        Ok(())
    }

    fn segment(&mut self, letter: u8) -> Result<(), Error> {
        let (variables, rows, objectives) =
            (self.file.is_integer.len(), self.file.rows.len(), self.file.objectives.len());
        match letter {
            b'C' => {
                let row = self.source.index(rows)?;
                self.file.rows[row].nodes = self.tree(|names| names.row(row))?;
                self.owed[0] -= 1.0;
            }
            b'O' => {
                let objective = self.source.index(objectives)?;
                self.file.objectives[objective].0 = [Sense::Minimize, Sense::Maximize][self.source.index(2)?];
                self.file.objectives[objective].1.nodes = self.tree(|_| "the objective".into())?;
                self.owed[0] -= 1.0;
            }
            b'J' | b'G' => {
                let (index, count) =
                    (self.source.index(if letter == b'J' { rows } else { objectives })?, self.source.count()?);
                let terms = self.terms(count)?;
                let expression =
                    if letter == b'J' { &mut self.file.rows[index] } else { &mut self.file.objectives[index].1 };
                expression.linear.extend(terms);
                self.owed[1] -= count as f64;
            }
            b'V' => {
                let index = self.source.index(variables + self.ranks.len())?.checked_sub(variables);
                let (index, count) =
                    (index.ok_or_else(|| self.source.fault("a variable is defined twice"))?, self.source.count()?);
                self.source.integer()?;
                let (linear, nodes) = (self.terms(count)?, self.tree(|_| "a named expression".into())?);
                self.ranks[index] = Some(self.file.named.len());
                self.file.named.push(Expression { nodes, linear });
            }
            b'r' => {
                self.file.limits = (0..rows).map(|row| self.range(|names| names.row(row))).collect::<Result<_, _>>()?
            }
            b'b' => {
                self.file.bounds =
                    (0..variables).map(|own| self.range(|names| names.variable(own))).collect::<Result<_, _>>()?
            }
            // Starting values and the matrix's column counts do not change the problem.
            b'x' | b'd' => (0..self.source.count()?)
                .try_for_each(|_| self.source.integer().and_then(|_| self.source.real()).map(drop))?,
            b'k' | b'K' => (0..self.source.count()?).try_for_each(|_| self.source.integer().map(drop))?,
            b'S' => self.suffix()?,
            b'F' => {
                (0..3).try_for_each(|_| self.source.integer().map(drop)).and_then(|()| self.source.name().map(drop))?
            }
            b'L' => {
                let row = self.names.row(rows + self.source.count()?);
                return Err(Error::new("it is a logical constraint; write it with 0-1 variables").at(row));
            }
            _ => return Err(self.source.fault(format_args!("no segment begins with {:?}", char::from(letter)))),
        }
        Ok(())
    }

    fn suffix(&mut self) -> Result<(), Error> {
        let (kind, count, name) = (self.source.count()?, self.source.count()?, self.source.name()?);
        for _ in 0..count {
            let index = self.source.integer()?;
            let value = if kind & 4 == 0 { self.source.integer()? } else { self.source.real()? };
            // These suffixes are constraints. The others are hints.
            if kind & 3 == 0 && matches!(name, b"sosno" | b"sos") && value != 0.0 {
                let cause = "it is in a special ordered set; write that as a constraint on 0-1 variables";
                return Err(Error::new(cause).at(self.names.variable(index as usize)));
            }
        }
        Ok(())
    }

    fn range(&mut self, owner: impl Fn(&Names) -> String) -> Result<(f64, f64), Error> {
        let source = &mut self.source;
        Ok(match source.letter() {
            Some(b'0') => (source.real()?, source.real()?),
            Some(b'1') => (f64::NEG_INFINITY, source.real()?),
            Some(b'2') => (source.real()?, f64::INFINITY),
            Some(b'3') => (f64::NEG_INFINITY, f64::INFINITY),
            Some(b'4') => source.real().map(|value| (value, value))?,
            Some(b'5') => {
                return Err(
                    Error::new("it is a complementarity condition; write it with 0-1 variables").at(owner(self.names))
                );
            }
            _ => return Err(source.fault("expected a range, which begins with 0 to 4")),
        })
    }

    fn reference(&mut self) -> Result<Node, Error> {
        let variables = self.file.is_integer.len();
        let index = self.source.index(variables + self.ranks.len())?;
        let Some(named) = index.checked_sub(variables) else { return Ok(Node::Variable(index)) };
        self.ranks[named]
            .map(Node::Named)
            .ok_or_else(|| self.source.fault("a named expression is used before it is defined"))
    }

    fn terms(&mut self, count: usize) -> Result<Vec<(Node, f64)>, Error> {
        let mut terms =
            (0..count).map(|_| Ok((self.reference()?, self.source.real()?))).collect::<Result<Vec<_>, Error>>()?;
        // A variable that only occurs in the tree is listed with a zero.
        terms.retain(|term| term.1 != 0.0);
        Ok(terms)
    }

    /// It counts the operands that are still owed, so no depth can overflow a stack.
    fn tree(&mut self, owner: impl Fn(&Names) -> String) -> Result<Range<usize>, Error> {
        let (first, mut owed) = (self.file.nodes.len(), 1usize);
        while owed > 0 {
            let node = match self.source.letter() {
                Some(b'n') => Node::Number(self.source.real()?),
                Some(b'l') => Node::Number(self.source.integer()?),
                Some(b's') => Node::Number(self.source.number(|bytes| i16::from_le_bytes(bytes).into())?),
                Some(b'v') => self.reference()?,
                Some(b'o') => {
                    let code = self.source.index(256)? as u8;
                    let operands = match operators::arity(code) {
                        Some(Arity::Fixed(operands)) => operands,
                        Some(Arity::Listed) => self.source.count()?,
                        Some(Arity::Pieces) => 2 * self.source.count()?,
                        None => return Err(self.source.fault(format_args!("there is no operator {code}"))),
                    };
                    owed += operands;
                    Node::Operator { code, operands: operands as u32 }
                }
                Some(b'f' | b'h') => return Err(Error::new("it calls an external function").at(owner(self.names))),
                Some(_) => return Err(self.source.fault("expected a number, a variable or an operator")),
                None => return Err(self.source.fault("the file ends too early")),
            };
            self.file.nodes.push(node);
            owed -= 1;
        }
        Ok(first..self.file.nodes.len())
    }
}
