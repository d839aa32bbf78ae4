"""A binary tree of boxes over panels or points, and which boxes are far from which."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, Ints
from panelsolver._jit import compiled

# Items in a leaf: a multiple of the SIMD width. Larger leaves store more near pairs, and smaller
# ones leave more far pairs to be summed at every step.
LEAF = 48
_SAMPLE = 500  # points that are enough to tell the longest axis of a box
_THINNEST = 0.1  # side of a box, over its longest


class Tree(NamedTuple):
    """Leaf k is node k, and holds items `LEAF` × k onward. A parent comes after its children."""

    centres: Floats
    halves: Floats  # half of each box's extent
    children: Ints  # (nodes, 2); −1 for a leaf
    heights: Ints  # 0 for a leaf


def spatial_order(points: Floats) -> Ints:
    """An order in which the items of every leaf and branch lie close together."""
    order, pending = np.arange(len(points)), [(0, -(-len(points) // LEAF))]
    while pending:
        first, last = pending.pop()
        if last - first > 1:
            middle, members = (first + last) // 2, order[LEAF * first : LEAF * last]
            sample = points[members[:: len(members) // _SAMPLE + 1]]
            along = points[members, np.ptp(sample, axis=0).argmax()]
            members[:] = members[np.argpartition(along, LEAF * (middle - first))]
            pending += [(first, middle), (middle, last)]
    return order


def build_tree(corners: Floats) -> Tree:
    """Over items (n, points, 3) that are in `spatial_order`."""
    starts = np.arange(0, len(corners), LEAF)
    lows = np.minimum.reduceat(corners.min(axis=1), starts)
    highs = np.maximum.reduceat(corners.max(axis=1), starts)
    boxes = list(np.stack([lows, highs], axis=1))
    children, heights = [(-1, -1)] * len(starts), [0] * len(starts)

    def branch(first: int, last: int) -> int:
        if last - first == 1:
            return first
        a, b = branch(first, (first + last) // 2), branch((first + last) // 2, last)
        boxes.append(
            np.array([np.minimum(boxes[a][0], boxes[b][0]), np.maximum(boxes[a][1], boxes[b][1])])
        )
        children.append((a, b))
        heights.append(1 + max(heights[a], heights[b]))
        return len(boxes) - 1

    branch(0, len(starts))
    low, high = np.array(boxes).transpose(1, 0, 2)
    # A flat box is given some thickness, since gradients across it are wanted. So is a point.
    sides = high - low
    halves = np.maximum(sides, _THINNEST * sides.max(axis=1, keepdims=True) + 1e-9) / 2
    return Tree((low + high) / 2, halves, np.array(children), np.array(heights))


def pair_up(
    targets: Tree, sources: Tree, flips: Floats, shifts: Floats, ratio: float
) -> list[Ints]:
    """The far pairs of nodes and the near pairs of leaves: rows of target, source and image.

    Two boxes are far if the sum of their radii is under `ratio` times their distance.
    """
    radii = [np.linalg.norm(tree.halves, axis=1) for tree in (targets, sources)]
    pairs = _traverse(targets, sources, radii[0], radii[1], flips, shifts, ratio)
    pairs = pairs[np.argsort(pairs[:, 0], kind="stable")]
    return [np.ascontiguousarray(pairs[pairs[:, 3] == far, :3]) for far in (1, 0)]


@compiled
def _traverse(
    targets: Tree,
    sources: Tree,
    target_radii: Floats,
    source_radii: Floats,
    flips: Floats,
    shifts: Floats,
    ratio: float,
) -> Ints:
    """Rows of target, source, image and whether far. Of two near boxes, the larger is divided."""
    found, count = np.empty((1024, 4), np.int64), 0  # doubled whenever it is full
    pending = [(len(target_radii) - 1, len(source_radii) - 1, m) for m in range(len(flips))]
    while pending:
        a, b, image = pending.pop()
        squared = 0.0
        for k in range(3):
            seen = sources.centres[b, k] * flips[image, k] + shifts[image, k]
            squared += (targets.centres[a, k] - seen) ** 2
        far = (target_radii[a] + source_radii[b]) ** 2 < ratio**2 * squared
        a_is_leaf, b_is_leaf = targets.children[a, 0] < 0, sources.children[b, 0] < 0
        if far or (a_is_leaf and b_is_leaf):
            if count == len(found):
                found = np.concatenate((found, found))
            found[count, 0], found[count, 1], found[count, 2], found[count, 3] = a, b, image, far
            count += 1
        elif b_is_leaf or (not a_is_leaf and target_radii[a] > source_radii[b]):
            pending.append((targets.children[a, 0], b, image))
            pending.append((targets.children[a, 1], b, image))
        else:
            pending.append((a, sources.children[b, 0], image))
            pending.append((a, sources.children[b, 1], image))
    return found[:count]
