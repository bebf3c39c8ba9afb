//! Places boxes as a tree from the top down. UNL graphs are nearly trees, so few arrows are left over.

use super::Arrow;

const GAP: f32 = 26.0;

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub centre: f32,
    pub row: usize,
}

pub struct Layout {
    pub positions: Vec<Position>,
    pub width: f32,
    pub rows: usize,
}

pub fn layout(widths: &[f32], arrows: &[Arrow]) -> Layout {
    let (order, parents) = spanning_forest(widths.len(), arrows);
    // The room that each node's children take side by side, and that its whole subtree takes.
    let mut broods = vec![0.0_f32; widths.len()];
    let room = |node: usize, broods: &[f32]| (widths[node] + GAP).max(broods[node]);
    for &node in order.iter().rev() {
        if let Some(parent) = parents[node] {
            broods[parent] += room(node, &broods);
        }
    }
    let mut layout = Layout { positions: vec![Position::default(); widths.len()], width: 0.0, rows: 0 };
    let mut next_left = vec![0.0; widths.len()];
    for node in order {
        let (left, row) = match parents[node] {
            Some(parent) => (&mut next_left[parent], layout.positions[parent].row + 1),
            None => (&mut layout.width, 0),
        };
        let centre = *left + room(node, &broods) / 2.0;
        *left += room(node, &broods);
        next_left[node] = centre - broods[node] / 2.0;
        layout.positions[node] = Position { centre, row };
        layout.rows = layout.rows.max(row + 1);
    }
    layout
}

/// The nodes in breadth-first order, and the parent of each.
fn spanning_forest(count: usize, arrows: &[Arrow]) -> (Vec<usize>, Vec<Option<usize>>) {
    let (mut children, mut is_target) = (vec![Vec::new(); count], vec![false; count]);
    for arrow in arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        children[arrow.from].push(arrow.to);
        is_target[arrow.to] = true;
    }
    let (mut order, mut parents, mut is_placed) = (Vec::new(), vec![None; count], vec![false; count]);
    for root in (0..count).filter(|&node| !is_target[node]).chain(0..count) {
        let mut next = order.len();
        order.extend((!std::mem::replace(&mut is_placed[root], true)).then_some(root));
        while let Some(&parent) = order.get(next) {
            for &child in &children[parent] {
                if !std::mem::replace(&mut is_placed[child], true) {
                    parents[child] = Some(parent);
                    order.push(child);
                }
            }
            next += 1;
        }
    }
    (order, parents)
}
