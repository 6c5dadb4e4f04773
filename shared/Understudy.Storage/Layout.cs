using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Azure.Data.Tables;

namespace Understudy.Storage;

/// <summary>The names of blobs and table keys, and the checks that keep users' names inside them.</summary>
internal static partial class Layout
{
    /// <summary>The version of everything stored. A later one must still read this one.</summary>
    public const int Format = 2;

    public const string States = "states/";
    public const string Data = "data/";

    public static string State(string name) => States + name;

    public static string DataOf(string name) => $"{Data}{name}/";

    public static string Summary(string jobFolder) => jobFolder + "summary";

    public static string Reserve(string jobFolder) => jobFolder + "reserve";

    public static string UploadsOf(string name) => $"{name}/";

    /// <summary>Job and deletion numbers, padded so that they sort as text.</summary>
    public static string Number(int number) => number.ToString("D10", CultureInfo.InvariantCulture);

    /// <summary>A hash, since table keys forbid some characters and filters quote others.</summary>
    public static string Partition(string name) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 16);

    /// <summary>The filter for a data set's entities from one row key to another.</summary>
    public static string Between(string name, string first, string last) =>
        TableClient.CreateQueryFilter($"PartitionKey eq {Partition(name)} and RowKey ge {first} and RowKey le {last}");

    public static bool IsDataSetName(string name) =>
        name.Length <= ServiceLimits.DataSetNameLength && DataSetName().IsMatch(name);

    public static void RequireDataSetName(string name)
    {
        if (!IsDataSetName(name))
        {
            throw new InvalidInputException(
                $"A data set's name has 1 to {ServiceLimits.DataSetNameLength} letters, digits, '-', '_' or '.', "
                    + "and starts and ends with a letter or digit."
            );
        }
    }

    public static void RequireFileName(string file)
    {
        if (file.Length is 0 or > ServiceLimits.FileNameLength || ForbiddenInFileName().IsMatch(file))
        {
            throw new InvalidInputException(
                $"A file's name has 1 to {ServiceLimits.FileNameLength} characters, with no slash, "
                    + "backslash or control character, "
                    + "and does not end with a dot or a space."
            );
        }
    }

    [GeneratedRegex(@"\A[\p{L}\p{Nd}][\p{L}\p{M}\p{Nd}._-]*(?<![._-])\z")]
    private static partial Regex DataSetName();

    // Routing leaves an encoded slash encoded.
    [GeneratedRegex(@"[/\\\p{Cc}\p{Co}\p{Cn}]|%2[fF]|[.\s]\z")]
    private static partial Regex ForbiddenInFileName();
}
