//! Barnes and Hut (1986): from afar, many bodies push as one.

use super::Position;

/// A cell counts as one body from this many of its diagonals away.
const FAR: f32 = 1.0;
/// Keeps the push between bodies that touch finite.
const SOFTENING: f32 = 0.05;

struct Cell {
    centre: Position,
    mass: f32,
    /// The square of the distance from which it counts as one body.
    far: f32,
    /// The first cell after those within it.
    after: u32,
}

/// Cells in the order of a walk from the top, each split in halves along its longer side.
#[derive(Default)]
pub(super) struct BarnesHutTree {
    cells: Vec<Cell>,
}

impl BarnesHutTree {
    pub(super) fn rebuild(&mut self, places: &[Position], masses: &[f32]) {
        self.cells.clear();
        if !places.is_empty() {
            self.add(&mut Vec::from_iter(places.iter().copied().zip(masses.iter().copied())));
        }
    }

    fn add(&mut self, bodies: &mut [(Position, f32)]) {
        if let [(centre, mass)] = *bodies {
            return self.cells.push(Cell { centre, mass, far: 0.0, after: self.cells.len() as u32 + 1 });
        }
        let (mut low, mut high, mut moment, mut mass) = ([f32::MAX; 2], [f32::MIN; 2], [0.0; 2], 0.0);
        for (place, own) in &*bodies {
            low = [0, 1].map(|axis| low[axis].min(place[axis]));
            high = [0, 1].map(|axis| high[axis].max(place[axis]));
            moment = [0, 1].map(|axis| moment[axis] + own * place[axis]);
            mass += own;
        }
        let (wide, tall, at) = (high[0] - low[0], high[1] - low[1], self.cells.len());
        let far = FAR * FAR * (wide * wide + tall * tall);
        self.cells.push(Cell { centre: moment.map(|moment| moment / mass), mass, far, after: 0 });
        let (axis, mut below) = (usize::from(tall > wide), 0);
        for body in 0..bodies.len() {
            if bodies[body].0[axis] < (low[axis] + high[axis]) / 2.0 {
                bodies.swap(below, body);
                below += 1;
            }
        }
        // Bodies in one spot are split anyhow.
        let half = if (1..bodies.len()).contains(&below) { below } else { bodies.len() / 2 };
        self.add(&mut bodies[..half]);
        self.add(&mut bodies[half..]);
        self.cells[at].after = self.cells.len() as u32;
    }

    /// On a unit of mass. It falls with the distance.
    pub(super) fn repulsion_at(&self, place: Position) -> Position {
        let (mut push, mut at) = ([0.0; 2], 0);
        while let Some(cell) = self.cells.get(at) {
            let (across, up) = (place[0] - cell.centre[0], place[1] - cell.centre[1]);
            let squared = across * across + up * up;
            if squared < cell.far {
                at += 1;
            } else {
                let size = cell.mass / (squared + SOFTENING);
                (push, at) = ([push[0] + size * across, push[1] + size * up], cell.after as usize);
            }
        }
        push
    }
}
