using System.Text.Json.Nodes;

namespace Understudy.Recipes;

/// <summary>How a file is read. What is null is detected.</summary>
internal sealed record InputSpec
{
    public static readonly string[] Formats = ["csv", "json", "jsonl", "parquet", "npy", "xlsx", "edges"];

    public string? Format { get; init; }

    public bool? Header { get; init; }

    public string? Id { get; init; }

    /// <summary>What stands between cells.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark: a point or a comma.</summary>
    public char? Decimal { get; init; }

    public string? Encoding { get; init; }

    /// <summary>A workbook's sheet, by name.</summary>
    public string? Sheet { get; init; }

    /// <summary>The lines above the table.</summary>
    public int? Skip { get; init; }

    public static InputSpec Read(RecipeNode node)
    {
        node.WithKeys("format", "header", "id", "separator", "decimal", "encoding", "sheet", "skip");
        return new()
        {
            Format = node["format"]?.OneOf("format", Formats),
            Header = node["header"]?.Flag(),
            Id = node["id"]?.Name(),
            Separator = node["separator"] is { } separator ? ReadSeparator(separator) : null,
            Decimal = node["decimal"]?.OneOf("decimal mark", [".", ","])[0],
            Encoding = node["encoding"]?.Text(),
            Sheet = node["sheet"]?.Name(),
            Skip = node["skip"]?.Count(0, int.MaxValue),
        };
    }

    public JsonObject ToNode() =>
        new JsonObject
        {
            ["format"] = Format,
            ["header"] = Header,
            ["id"] = Id,
            ["separator"] = Separator?.ToString(),
            ["decimal"] = Decimal?.ToString(),
            ["encoding"] = Encoding,
            ["sheet"] = Sheet,
            ["skip"] = Skip,
        }.WithoutNulls();

    private static char ReadSeparator(RecipeNode node)
    {
        var text = node.Text() switch
        {
            "tab" or "\\t" => "\t",
            "space" => " ",
            var other => other,
        };
        node.Expect(
            text is ['\t' or (>= ' ' and <= '~' and not '"')],
            "one ASCII character other than a quote, or \"tab\""
        );
        return text[0];
    }
}
