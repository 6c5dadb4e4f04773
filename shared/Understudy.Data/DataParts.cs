using Understudy.Data.Formats;

namespace Understudy.Data;

/// <summary>One file or several, read one after another as one table. The rows' numbers run on through them.</summary>
internal sealed class DataParts : IDisposable
{
    private readonly IEnumerator<RawBlock> blocks;
    private readonly List<RawBlock> ahead = [];

    /// <summary>Reads the first block, or as many small parts as would fill one.</summary>
    public DataParts(DataPart[] parts, Recipe recipe, int laterBlockBytes)
    {
        Report = new(parts.Length == 1 ? parts[0].Name : $"{parts[0].Name} and {parts.Length - 1} more");
        blocks = Read(parts, recipe, laterBlockBytes).GetEnumerator();
        while ((ahead.Count == 0 || (parts.Length > 1 && HasRoom(ahead))) && blocks.MoveNext())
        {
            ahead.Add(blocks.Current);
        }

        Sample = ahead.Count > 0 ? RawBlock.Join(ahead) : throw DataFile.NoRows(Report.Name);
    }

    /// <summary>Of all parts so far. How they were read is told of the first.</summary>
    public FileReport Report { get; }

    /// <summary>The rows that choices are made from.</summary>
    public RawBlock Sample { get; }

    /// <summary>Baskets are written into the recipe, since the next file may have too few to show them.</summary>
    public Resolution Resolve(Recipe recipe, bool chooseId = true) =>
        RecipeResolver.Resolve(Report.Format == "baskets" ? LikeEarlier(recipe, Report) : recipe, Sample, chooseId);

    /// <summary>They can be gone through once.</summary>
    public IEnumerable<RawBlock> Blocks()
    {
        foreach (var block in ahead)
        {
            yield return block;
        }

        ahead.Clear();
        while (blocks.MoveNext())
        {
            yield return blocks.Current;
        }
    }

    /// <summary>The same, but the next block is split into cells while the caller works on this one.</summary>
    public IEnumerable<RawBlock> BlocksReadAhead()
    {
        using var source = Blocks().GetEnumerator();
        var next = Task.FromResult(source.MoveNext());
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var block = source.Current;
                next = Task.Run(source.MoveNext);
                yield return block;
            }
        }
        finally
        {
            // The stream must be left alone before its owner closes it.
            Task.WaitAny(next);
        }
    }

    public void Dispose() => blocks.Dispose();

    private static bool HasRoom(List<RawBlock> sample) =>
        sample.Sum(block => block.Bytes) < ReadLimits.SmallBlockBytes
        && sample.Sum(block => block.Count) < ReadLimits.BlockRows;

    private IEnumerable<RawBlock> Read(DataPart[] parts, Recipe recipe, int laterBlockBytes)
    {
        var graph = new Graph();
        var libsvm = new LibsvmRows();
        foreach (var (index, part) in parts.Index())
        {
            var stream = part.Open(out var owned);
            using var closing = owned;
            var report = new FileReport(part.Name);
            var context = new ReadContext(recipe, report, laterBlockBytes)
            {
                Graph = graph,
                Libsvm = libsvm,
                IsLastPart = index == parts.Length - 1,
            };
            using var file = DataFile.TryOpen(stream, context, rowsBefore: Report.Rows);
            foreach (var block in file?.Blocks() ?? [])
            {
                Report.Rows += block.Count;
                Report.Include(report, namesIt: parts.Length > 1);
                yield return block;
            }

            Report.Include(report, namesIt: parts.Length > 1);
            recipe = LikeEarlier(recipe, report);
        }
    }

    /// <summary>A later part may be too short to show by itself what it is.</summary>
    private static Recipe LikeEarlier(Recipe recipe, FileReport earlier) =>
        recipe with
        {
            Input = earlier switch
            {
                { Format: "edges" or "libsvm" } => recipe.Input with { Format = earlier.Format },
                { Format: "baskets" } => recipe.Input with { Format = earlier.Format, Separator = earlier.Separator },
                { Rows: > 0, Header: { } header } => recipe.Input with { Header = header },
                _ => recipe.Input,
            },
        };
}
