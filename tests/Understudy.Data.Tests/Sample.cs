using System.IO.Compression;
using System.Text;
using Understudy.Data.Streams;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Tests;

/// <summary>A file in memory. Recipes and JSON are given with apostrophes for quotes.</summary>
internal sealed record Sample(byte[] Bytes, string Name = "data.csv", string RecipeJson = "{}")
{
    public Sample(string text, string name = "data.csv", string recipe = "{}")
        : this(Encoding.UTF8.GetBytes(text), name, recipe) { }

    public List<string> Warnings { get; } = [];

    public Recipe Recipe => Recipe.Parse(RecipeJson.Replace('\'', '"'));

    public static Sample Json(string text, string name = "data.json", string recipe = "{}") =>
        new(text.Replace('\'', '"'), name, recipe);

    public static Sample Fixture(string name, string recipe = "{}") =>
        new(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", name)), name, recipe);

    public static string Size(int picks) => $"{{'constraint':{{'size':{picks}}}}}";

    public static byte[] Gzip(ReadOnlySpan<byte> bytes, int times = 1)
    {
        using var zipped = new MemoryStream();
        using (var writer = new GZipStream(zipped, CompressionLevel.Optimal))
        {
            for (var i = 0; i < times; i++)
            {
                writer.Write(bytes);
            }
        }

        return zipped.ToArray();
    }

    public static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(row => line(row) + "\n"));

    /// <summary>Like a pipe: it cannot seek, and gives odd amounts.</summary>
    public Stream Pipe() => new Trickle(Bytes);

    public DataSource Source(bool piped = false) =>
        DataSource.FromStream(piped ? Pipe() : new MemoryStream(Bytes), Name, Warnings.Add);

    /// <summary>The names and then each row, cells between bars and rows between slashes.</summary>
    public string Table()
    {
        using var file = DataFile.Open(Pipe(), Name, Recipe);
        var blocks = file.Blocks().ToList();
        Warnings.AddRange(file.Report.Warnings);
        var rows = blocks.SelectMany(block =>
            Enumerable
                .Range(0, block.Count)
                .Select(row =>
                    string.Join('|', block.Columns.Select((_, column) => Cell.Text(block.Cells[row, column])))
                )
        );
        return string.Join(" / ", rows.Prepend(string.Join('|', file.Report.Columns)));
    }

    public LoadedData Load() => Source().Load(Recipe, default);

    public RowBlock Rows() => RowBlock.Concat(Load().Shards);

    public string[] Ids() => Rows() is var rows ? [.. rows.AllRows().Select(rows.Id)] : [];

    /// <summary>The objective's numbers, row after row.</summary>
    public double[] Numbers()
    {
        var column = Rows().Numbers(0);
        var numbers = new double[column.Count * column.Width];
        for (var row = 0; row < column.Count; row++)
        {
            column.CopyRow(row, numbers.AsSpan(row * column.Width, column.Width));
        }

        return numbers;
    }

    /// <summary>The id, and what the objective reads and how.</summary>
    public string Chosen()
    {
        var recipe = Load().Recipe;
        var objective = recipe.Objective!;
        var how = objective.Metric is { } metric ? Names.Of(metric) : objective.Type.Name;
        return $"{recipe.Input.Id}: {how} of {objective.Column}{string.Join(',', objective.Columns)}";
    }

    public Answer Select() => Source().Select(Recipe);

    public InvalidInputException Refusal() => Assert.Throws<InvalidInputException>(Load);

    private sealed class Trickle(ReadOnlyMemory<byte> rest) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(Math.Min(buffer.Length, rest.Length), 4093);
            rest.Span[..count].CopyTo(buffer);
            rest = rest[count..];
            return count;
        }
    }
}
