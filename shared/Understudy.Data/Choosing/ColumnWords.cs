using System.Text.RegularExpressions;

namespace Understudy.Data.Choosing;

/// <summary>What a column's name says of it.</summary>
internal static partial class ColumnWords
{
    private static readonly HashSet<string> Codes =
    [
        .. "isbn issn ean upc gtin asin barcode zip zipcode postcode postalcode plz fips geoid ssn pmid".Split(' '),
        .. "phone telephone tel fax".Split(' '),
    ];

    private static readonly HashSet<string> Texts =
    [
        .. "text sentence review comment tweet message body content abstract description headline".Split(' '),
        .. "question prompt instruction utterance caption".Split(' '),
    ];

    public static bool IsLatitude(string name) => Of(name).Any(word => word is "lat" or "latitude");

    public static bool IsLongitude(string name) =>
        Of(name).Any(word => word is "lon" or "lng" or "long" or "longitude");

    public static bool IsId(string name) =>
        Of(name)
            is [.., "id" or "uuid" or "guid" or "key" or "code" or "sku" or "isbn" or "sk" or "pk" or "fk"]
                or ["id", ..]
                or ["index" or "idx" or "rownames"]
                or ["unnamed", "0", ..]
                or ["index", "level", _];

    /// <summary>The name alone does not tell movieid from acid, nor a serial number from a number of rooms.</summary>
    public static bool MayBeId(string name) =>
        name is "#" or "№"
        || Of(name)
            is [[.., 'i', 'd']]
                or [.., "no" or "nr" or "num" or "number"]
                or ["row" or "serial" or "account" or "invoice" or "ticket" or "patient" or "subject"];

    /// <summary>One that many rows may share, such as a postal code.</summary>
    public static bool IsCode(string name) =>
        Of(name).LastOrDefault(word => !char.IsDigit(word[0]) && word is not ("no" or "number")) is { } last
        && (Codes.Contains(last) || JoinedId().IsMatch(last));

    public static bool IsClassLabel(string name) =>
        Of(name)
            is [.., "label" or "labels" or "cluster"]
                or ["class" or "target" or "outcome" or "split" or "fold" or "sentiment" or "diagnosis"]
                or ["label" or "class" or "target", "index" or "idx" or "name" or "text"]
        || name is "标签" or "类别" or "ラベル";

    public static bool IsCategory(string name) =>
        Of(name) is [.., "category" or "type" or "kind" or "group" or "species"];

    public static bool IsText(string name) => Of(name) is [.., var last] && Texts.Contains(last);

    public static bool IsVector(string name) => Of(name).Any(word => word is "embedding" or "embeddings" or "vector");

    public static bool IsPosition(string name) =>
        Of(name) is [.., "coordinates" or "coords" or "position" or "location"];

    /// <summary>The words of movieId, MOVIE_ID and "Movie id".</summary>
    public static string[] Of(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex("(user|item|movie|product|customer|order|author|book|patient|subject|sample|session|geoname)id$")]
    private static partial Regex JoinedId();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();
}
