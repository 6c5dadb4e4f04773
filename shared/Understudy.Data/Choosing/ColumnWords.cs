using System.Text.RegularExpressions;

namespace Understudy.Data.Choosing;

/// <summary>What a column's name says of it, in English and for the commonest names in other languages.</summary>
internal static partial class ColumnWords
{
    private static readonly HashSet<string> Ids =
    [
        .. "id uuid guid key code sku isbn sk pk fk código codigo codice kod код".Split(' '),
    ];

    private static readonly HashSet<string> Codes =
    [
        .. "isbn issn ean upc gtin asin barcode zip zipcode postcode postalcode plz fips geoid ssn pmid".Split(' '),
        .. "postleitzahl cep pincode 邮编 邮政编码 郵便番号 우편번호".Split(' '),
        .. "phone telephone tel fax téléphone telefon telefono teléfono telefone телефон 电话 電話".Split(' '),
    ];

    private static readonly HashSet<string> Amounts =
    [
        .. "amount value total sum count volume area population views size bytes".Split(' '),
        .. "revenue sales turnover income salary profit assets budget gross price cost gdp usd eur".Split(' '),
    ];

    private static readonly HashSet<string> Texts =
    [
        .. "text sentence review comment tweet message body content abstract description headline".Split(' '),
        .. "question prompt instruction utterance caption".Split(' '),
    ];

    private static readonly HashSet<string> Latitudes =
    [
        .. "lat latd latitude latitud latitudine breitengrad широта 纬度 緯度 위도".Split(' '),
    ];

    private static readonly HashSet<string> Longitudes =
    [
        .. "lon lng long lond longd longitude longitud longitudine längengrad laengengrad".Split(' '),
        .. "долгота 经度 経度 經度 경도".Split(' '),
    ];

    public static bool IsLatitude(string name) => Of(name).Any(Latitudes.Contains);

    public static bool IsLongitude(string name) => Of(name).Any(Longitudes.Contains);

    public static bool IsCoordinate(string name) => IsLatitude(name) || IsLongitude(name);

    /// <summary>Only these names decide how a recipe's own columns are read, which must stay as it is.</summary>
    public static bool AreCoordinatesInEnglish(string latitude, string longitude) =>
        Of(latitude).Any(word => word is "lat" or "latitude")
        && Of(longitude).Any(word => word is "lon" or "lng" or "long" or "longitude");

    /// <summary>A position may as well be one on a screen or in a room.</summary>
    public static bool IsPlaceLatitudeFirst(string name) =>
        IsPosition(name)
        && Of(name) is not [.., "position"]
        && !Of(name).TakeWhile(word => !Latitudes.Contains(word)).Any(Longitudes.Contains);

    public static bool IsId(string name) =>
        Of(name) is [.., var last] words
        && (
            Ids.Contains(last)
            || UnspacedId().IsMatch(last)
            || words
                is ["id" or "código" or "codigo" or "codice" or "код", ..]
                    or ["index" or "idx" or "rownames"]
                    or ["code", "postal"]
                    or ["unnamed", "0", ..]
                    or ["index", "level", _]
        );

    /// <summary>The name alone does not tell movieid from acid.</summary>
    public static bool MayBeId(string name) =>
        name is "#" or "№"
        || Of(name)
            is [[.., 'i', 'd']]
                or ["row" or "serial" or "account" or "acct" or "invoice" or "ticket" or "patient" or "subject"];

    /// <summary>Such as "Serial No." and storenum, but also a room number that counts the rooms.</summary>
    public static bool IsNumbered(string name) =>
        Of(name) is [var first, ..] words && (first == "номер" || Numbered().IsMatch(words[^1]));

    /// <summary>One that many rows may share, such as a postal code.</summary>
    public static bool IsCode(string name) =>
        Of(name).LastOrDefault(word => !char.IsDigit(word[0]) && word is not ("no" or "number")) is { } last
        && (Codes.Contains(last) || JoinedId().IsMatch(last));

    public static bool NamesRows(string name) => IsId(name) || Of(name) is [.., "name"];

    public static bool IsAmount(string name) =>
        Of(name).LastOrDefault(word => !char.IsDigit(word[0])) is { } last && Amounts.Contains(last);

    public static bool IsClassLabel(string name) =>
        Of(name)
            is [.., "label" or "labels" or "cluster"]
                or ["class" or "target" or "outcome" or "split" or "fold" or "sentiment" or "diagnosis"]
                or ["clase" or "classe" or "klasse" or "etiqueta" or "класс" or "标签" or "类别" or "ラベル"]
                or ["label" or "class" or "target", "index" or "idx" or "name" or "text"];

    public static bool IsCategory(string name) =>
        Of(name) is [.., "category" or "type" or "kind" or "group" or "species"];

    public static bool IsText(string name) => Of(name) is [.., var last] && Texts.Contains(last);

    public static bool IsVector(string name) => Of(name).Any(word => word is "embedding" or "embeddings" or "vector");

    public static bool IsPosition(string name) =>
        Of(name)
            is [.., "coordinates" or "coords" or "position" or "location" or "geolocation" or "latlon" or "latlng"]
                or ["geo" or "gps" or "geopoint", ..]
        || (IsLatitude(name) && IsLongitude(name));

    /// <summary>The words of movieId, MOVIE_ID and "Movie id".</summary>
    public static string[] Of(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex("(user|item|movie|product|customer|order|author|book|patient|subject|sample|session|geoname)id$")]
    private static partial Regex JoinedId();

    /// <summary>As in empno and storenum, but not in casino or annum.</summary>
    [GeneratedRegex("((?<![aeiour])no|orderno|nr|(?<![in])num|number|nummer|numero|número|numéro)$")]
    private static partial Regex Numbered();

    [GeneratedRegex("(编号|編號|序号|学号|工号|代码|编码|番号|コード|번호|코드)$")]
    private static partial Regex UnspacedId();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{Lo}\p{Lm}]+|\d+")]
    private static partial Regex Word();
}
