using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>The graphic matroid: rows are undirected links, and the picks close no cycle.</summary>
internal sealed class ForestMatroid(int firstSlot, int mostPicks) : IMatroid
{
    public int MostPicks => mostPicks;

    public IConstraint WithSize(int size) => new ForestMatroid(firstSlot, size);

    public Matroid Over(RowBlock rows) =>
        rows.Count == 0
            ? new SizeMatroid(mostPicks)
            : new Links(rows.Sets(firstSlot), rows.Sets(firstSlot + 1), mostPicks);

    private sealed class Links(SetColumn from, SetColumn to, int mostPicks) : Matroid
    {
        public override IndependentSet Start() => new Forest(from, to, mostPicks);

        public override ulong Kind(int row) => Hashing.Mix(from[row][0]) + Hashing.Mix(to[row][0]);
    }

    private sealed class Tree
    {
        public int Size { get; set; }
    }

    private sealed class Node
    {
        public List<(Node Other, int Row)> Links { get; } = [];

        public Tree Tree { get; set; } = new() { Size = 1 };

        public (Node? Node, int Row) Parent { get; set; }

        public int Depth { get; set; }
    }

    /// <summary>
    /// Rooted trees: two nodes are joined if they name the same tree, and their path runs through their parents.
    /// </summary>
    private sealed class Forest(SetColumn from, SetColumn to, int mostPicks) : TruncatedSet(mostPicks)
    {
        private readonly Dictionary<ulong, Node> nodes = [];

        protected override bool Fits(int row)
        {
            var start = from[row][0];
            var end = to[row][0];
            return start != end
                && !(
                    nodes.TryGetValue(start, out var one)
                    && nodes.TryGetValue(end, out var other)
                    && one.Tree == other.Tree
                );
        }

        protected override int[] Blockers(int row)
        {
            if (from[row][0] == to[row][0])
            {
                return [];
            }

            var path = new List<int>();
            for (var (deeper, other) = Ends(row); deeper != other; deeper = deeper.Parent.Node!)
            {
                (deeper, other) = deeper.Depth >= other.Depth ? (deeper, other) : (other, deeper);
                path.Add(deeper.Parent.Row);
            }

            return [.. path];
        }

        protected override void Enter(int row)
        {
            var (one, other) = Ends(row);
            ByteReader.Require(one.Tree != other.Tree, "its picks break the constraint");
            var (small, large) = one.Tree.Size <= other.Tree.Size ? (one, other) : (other, one);
            Hang(small, (large, row), large.Tree);
            small.Links.Add((large, row));
            large.Links.Add((small, row));
        }

        protected override void Leave(int row)
        {
            var (one, other) = Ends(row);
            one.Links.Remove((other, row));
            other.Links.Remove((one, row));
            Hang(one.Depth > other.Depth ? one : other, default, new Tree());
        }

        /// <summary>
        /// Moves a node and all that it is linked to into another tree, below <paramref name="parent"/> if there is
        /// one.
        /// </summary>
        private static void Hang(Node top, (Node? Node, int Row) parent, Tree tree)
        {
            top.Parent = parent;
            var waiting = new Stack<Node>([top]);
            while (waiting.TryPop(out var node))
            {
                node.Tree.Size--;
                tree.Size++;
                node.Tree = tree;
                node.Depth = node.Parent.Node is { } above ? above.Depth + 1 : 0;
                foreach (var (child, row) in node.Links)
                {
                    if (child != node.Parent.Node)
                    {
                        child.Parent = (node, row);
                        waiting.Push(child);
                    }
                }
            }
        }

        private (Node, Node) Ends(int row) => (At(from[row][0]), At(to[row][0]));

        private Node At(ulong name) => CollectionsMarshal.GetValueRefOrAddDefault(nodes, name, out _) ??= new();
    }
}
