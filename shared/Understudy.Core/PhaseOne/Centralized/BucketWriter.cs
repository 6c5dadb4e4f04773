using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>Gathers the rows that one task files, and stores them level by level as segments.</summary>
/// <param name="fewestRows">A filing of fewer rows would cost more in requests than it saves in bytes.</param>
internal sealed class BucketWriter(long seed, int round, int task, int fewestRows, Action<string, Filing> store)
{
    /// <summary>Rows are stored once they came from so many bytes, which bounds the task's memory.</summary>
    private const long MostHeldBytes = 64 << 20;

    private readonly Dictionary<int, OrderedDictionary<RowBlock, List<int>>> levels = [];
    private readonly List<BucketSegment> segments = [];
    private int filings;
    private long heldRows;
    private long heldBytes;

    public void Add(RowBlock block, ReadOnlySpan<int> rows, ReadOnlySpan<int> levelOfEach, int bottom = int.MinValue)
    {
        var lists = new Dictionary<int, List<int>>();
        for (var i = 0; i < rows.Length; i++)
        {
            if (levelOfEach[i] >= bottom)
            {
                ref var list = ref CollectionsMarshal.GetValueRefOrAddDefault(lists, levelOfEach[i], out _);
                (list ??= ListOf(levelOfEach[i], block)).Add(rows[i]);
            }
        }
    }

    /// <summary>Notes how much was read for the rows just added.</summary>
    public void Count(int rows, long bytes)
    {
        heldRows += rows;
        heldBytes += bytes;
        if (heldBytes >= MostHeldBytes)
        {
            Flush();
        }
    }

    /// <summary>Stores what is left, and lists all segments.</summary>
    public BucketSegment[] Finish()
    {
        Flush();
        return [.. segments];
    }

    private List<int> ListOf(int level, RowBlock block)
    {
        var blocks = CollectionsMarshal.GetValueRefOrAddDefault(levels, level, out _) ??= [];
        return blocks.TryGetValue(block, out var rows) ? rows : blocks[block] = [];
    }

    /// <summary>Levels of few rows share a filing.</summary>
    private void Flush()
    {
        List<(BucketSegment BucketSegment, FiledRows[] Groups)> sharing = [];
        foreach (var level in levels.Keys.OrderDescending())
        {
            FiledRows[] groups = [.. levels[level].Select(block => new FiledRows(level, block.Key, [.. block.Value]))];
            var rows = groups.Sum(filed => filed.Rows.Length);
            var segment = new BucketSegment(
                round,
                task,
                filings,
                BucketSegment.PartsFor(rows, fewestRows),
                level,
                rows,
                RowBytes()
            );
            if (rows >= fewestRows)
            {
                StoreInParts(segment, groups);
                continue;
            }

            sharing.Add((segment, groups));
            if (sharing.Sum(small => small.BucketSegment.Rows) >= fewestRows)
            {
                StoreTogether(sharing);
            }
        }

        StoreTogether(sharing);
        levels.Clear();
        heldRows = 0;
        heldBytes = 0;
    }

    private int RowBytes() => (int)(heldBytes / Math.Max(1, heldRows));

    private void StoreInParts(BucketSegment segment, FiledRows[] groups)
    {
        List<FiledRows>[] parts = [.. Enumerable.Range(0, segment.Parts).Select(_ => new List<FiledRows>())];
        foreach (var filed in groups)
        {
            var byPart = filed.Rows.GroupBy(row =>
                segment.PartOf(Hashing.Order(seed, segment.Level, filed.Block.Keys[row]))
            );
            foreach (var part in byPart)
            {
                parts[part.Key].Add(filed with { Rows = [.. part] });
            }
        }

        for (var part = 0; part < segment.Parts; part++)
        {
            store(segment.FilingName(part), new([.. parts[part]]));
        }

        segments.Add(segment);
        filings += segment.Parts;
    }

    private void StoreTogether(List<(BucketSegment BucketSegment, FiledRows[] Groups)> sharing)
    {
        if (sharing.Count > 0)
        {
            segments.AddRange(sharing.Select(small => small.BucketSegment with { FirstFiling = filings }));
            store(segments[^1].FilingName(0), new([.. sharing.SelectMany(small => small.Groups)]));
            filings++;
            sharing.Clear();
        }
    }
}
