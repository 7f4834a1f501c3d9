using System.Numerics;

namespace MseFramework.Plugins.Bayesian;

/// <summary>A history, as an earlier one and one more list. Nobody may have it, if it only leads to others.</summary>
internal readonly record struct HistoryNode(int Parent, int List, double Count);

/// <summary>
/// The histories that somebody has, each below the same without its last list. A product over a history's lists then
/// costs one multiplication, however many they are.
/// </summary>
internal sealed class HistoryTree
{
    public HistoryTree(Dataset data)
    {
        List<HistoryNode> nodes = [default];
        var places = new Dictionary<ulong, int> { [0] = 0 };
        for (var i = 0; i < data.Cells.Length; i++)
        {
            if (data.Counts[i] == 0)
                continue;
            var place = PlaceOf(data.Cells[i].On.Mask);
            nodes[place] = nodes[place] with { Count = data.Counts[i] };
            Histories++;
        }
        Nodes = [.. nodes];

        int PlaceOf(ulong history)
        {
            if (places.TryGetValue(history, out var known))
                return known;
            var last = BitOperations.Log2(history);
            nodes.Add(new(PlaceOf(history ^ 1UL << last), last, 0));
            return places[history] = nodes.Count - 1;
        }
    }

    /// <summary>Parents first. The root, on no list, is the first of all.</summary>
    public HistoryNode[] Nodes { get; }

    /// <summary>How many of them somebody has.</summary>
    public int Histories { get; }
}
