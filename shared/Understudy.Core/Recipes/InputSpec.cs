using System.Globalization;
using System.Text.Json.Nodes;
using Understudy.Rows;

namespace Understudy.Recipes;

/// <summary>How a file is read. What is null is detected.</summary>
internal sealed record InputSpec
{
    public const int MostCategories = 1000;

    public const double LargestVariance = 1e24;

    /// <summary>The places of <see cref="Doubt"/>. Stored rows depend on their number.</summary>
    public const int DoubtPlaces = 8;

    public static readonly string[] Formats =
    [
        "csv",
        "json",
        "jsonl",
        "geojson",
        "parquet",
        "arrow",
        "npy",
        "npz",
        "fvecs",
        "word2vec",
        "mtx",
        "arff",
        "libsvm",
        "baskets",
        "xlsx",
        "edges",
        "phylip",
        "fps",
    ];

    /// <summary>The keys that say what cells mean, and so may change once a file is cut into them.</summary>
    public static readonly string[] CellKeys =
    [
        "lenient",
        "missing",
        "fill",
        "doubt",
        "units",
        "categories",
        "case",
        "unspaced",
        "lists",
        "square",
    ];

    private static readonly string[] FileKeys =
    [
        "format",
        "header",
        "id",
        "separator",
        "decimal",
        "encoding",
        "sheet",
        "skip",
        "end",
    ];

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

    /// <summary>The table's last line.</summary>
    public int? End { get; init; }

    /// <summary>Whether what is no data is left out with a warning, where it would else be refused or read.</summary>
    public bool? Lenient { get; init; }

    /// <summary>Further ways in which a number's cell says that it has none.</summary>
    public IReadOnlyList<string>? Missing { get; init; }

    /// <summary>Those of them that are numbers themselves, such as -999.</summary>
    public double[] MissingNumbers =>
        [
            .. (Missing ?? [])
                .Select(mark =>
                    double.TryParse(mark, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
                )
                .Where(double.IsFinite),
        ];

    /// <summary>For a column of numbers, what stands in for a gap.</summary>
    public IReadOnlyDictionary<string, double>? Fill { get; init; }

    /// <summary>Whether a row lies the farther from all others, the more of its gaps were filled.</summary>
    public bool? Doubt { get; init; }

    /// <summary>
    /// <c>doubt</c> by column, for numbers that are not standardized: what a gap adds to a squared distance, if not 1.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Variances { get; init; }

    /// <summary>For a column of numbers, the sign or unit that stands before or after each.</summary>
    public IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>For a column of categories, the values that are told apart. All others count as one more.</summary>
    public IReadOnlyDictionary<string, string[]>? Categories { get; init; }

    /// <summary><c>"case": "keep"</c>, for what coverage counts.</summary>
    public bool? KeepsCase { get; init; }

    /// <summary>
    /// <c>"unspaced": "pairs"</c>: in scripts without spaces, two neighbouring characters are a word.
    /// </summary>
    public bool? PairsUnspaced { get; init; }

    /// <summary><c>"lists": "words"</c>: coverage counts the words of a list's items, and not the items.</summary>
    public bool? SplitsItems { get; init; }

    /// <summary>Whether the columns of a table of costs are named by the ids of its rows.</summary>
    public bool? Square { get; init; }

    public static InputSpec Read(RecipeNode node)
    {
        node.WithKeys([.. FileKeys, .. CellKeys]);
        var variances = node["doubt"] is { IsObject: true } doubt ? doubt : null;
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
            End = node["end"]?.Count(1, int.MaxValue),
            Lenient = node["lenient"]?.Flag(),
            Missing = node["missing"]?.Items().ConvertAll(mark => mark.Name()),
            Fill = ByColumn(node["fill"], fill => fill.Number(-NumberColumn.Largest, NumberColumn.Largest)),
            Doubt = variances is null ? node["doubt"]?.Flag() : true,
            Variances = ByColumn(variances, variance => variance.Number(0, LargestVariance)),
            Units = ByColumn(node["units"], unit => unit.Name()),
            Categories = ByColumn(node["categories"], ReadCategories),
            KeepsCase = IsSecond(node["case"], "case", "fold", "keep"),
            PairsUnspaced = IsSecond(node["unspaced"], "way to split", "runs", "pairs"),
            SplitsItems = IsSecond(node["lists"], "way to count", "labels", "words"),
            Square = node["square"]?.Flag(),
        };
    }

    /// <summary>An input's columns that are categories. Their places follow those of all its numbers.</summary>
    public IEnumerable<KeyValuePair<string, string[]>> CategoriesIn(InputSlot slot) =>
        Categories?.Where(category => slot.TakesCategories && slot.Columns.Contains(category.Key)) ?? [];

    /// <summary>Whether an input's rows end in the <see cref="DoubtPlaces"/>.</summary>
    public bool HasDoubtIn(InputSlot slot) => Doubt == true && Fill is not null && slot.TakesCategories;

    /// <summary>
    /// The places after an input's numbers: for each category one a listed value and one for all others, and the doubt.
    /// </summary>
    public int UnscaledPlacesIn(InputSlot slot) =>
        CategoriesIn(slot).Sum(category => category.Value.Length + 1) + (HasDoubtIn(slot) ? DoubtPlaces : 0);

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
            ["end"] = End,
            ["lenient"] = Lenient,
            ["missing"] = RecipeJson.List(Missing ?? [], mark => mark),
            ["fill"] = ToNode(Fill, fill => fill),
            ["doubt"] = ToNode(Variances, variance => variance) ?? (JsonNode?)Doubt,
            ["units"] = ToNode(Units, unit => unit),
            ["categories"] = ToNode(Categories, values => RecipeJson.List(values, value => value)),
            ["case"] = KeepsCase is { } keeps ? (keeps ? "keep" : "fold") : null,
            ["unspaced"] = PairsUnspaced is { } pairs ? (pairs ? "pairs" : "runs") : null,
            ["lists"] = SplitsItems is { } splits ? (splits ? "words" : "labels") : null,
            ["square"] = Square,
        }.WithoutNulls();

    private static JsonObject? ToNode<T>(IReadOnlyDictionary<string, T>? byColumn, Func<T, JsonNode?> write) =>
        byColumn is null ? null : new(byColumn.Select(column => KeyValuePair.Create(column.Key, write(column.Value))));

    private static Dictionary<string, T>? ByColumn<T>(RecipeNode? node, Func<RecipeNode, T> read) =>
        node?.Members().ToDictionary(column => column.Key, column => read(column.Value));

    private static bool? IsSecond(RecipeNode? node, string what, string first, string second) =>
        node is null ? null : node.OneOf(what, [first, second]) == second;

    private static string[] ReadCategories(RecipeNode node)
    {
        string[] values = [.. node.Items().Select(value => value.Name())];
        node.Expect(values.Length is > 0 and <= MostCategories, $"a list of 1 to {MostCategories} values");
        return values;
    }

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
