using System.Text.RegularExpressions;
using Understudy.Primitives;

namespace Understudy.Data;

/// <summary>One of the files that make a data set: a path, or a stream that its owner closes.</summary>
internal sealed partial class DataPart
{
    private readonly string? path;
    private readonly Stream? given;
    private readonly long origin;

    public DataPart(Stream stream, string name)
    {
        given = stream;
        origin = stream.CanSeek ? stream.Position : 0;
        Name = name;
    }

    private DataPart(string path, string name)
    {
        this.path = path;
        Name = name;
    }

    public string Name { get; }

    /// <summary>Known of a path once it was opened, since it may name a pipe.</summary>
    public bool CanBeReread { get; private set; } = true;

    /// <summary>Whether a look at its start takes nothing from a later reader. A pipe has no length.</summary>
    public bool IsStoredFile => path is not null && FinalTargetOf(path) is FileInfo { Exists: true, Length: > 0 };

    /// <summary>The files at these paths, and the parts in those that are folders.</summary>
    public static DataPart[] At(IEnumerable<string> paths, Action<string> warn) =>
        [
            .. paths.SelectMany(path =>
                Directory.Exists(path)
                    ? In(path, warn).Select(file => new DataPart(file, Path.GetRelativePath(path, file)))
                    : [new(path, Path.GetFileName(path))]
            ),
        ];

    /// <summary>
    /// A folder's data files, at any depth and in the order of their numbers: those of the ending that takes most
    /// bytes, and none of the markers and checksums that writers leave beside them.
    /// </summary>
    public static string[] In(string folder, Action<string> warn)
    {
        string NameOf(FileInfo file) => Path.GetRelativePath(folder, file.FullName);

        var kinds = FolderWalk
            .FilesIn(folder, warn)
            .OrderBy(
                file => Digits().Replace(NameOf(file), number => number.Value.PadLeft(20, '0')),
                StringComparer.Ordinal
            )
            .GroupBy(file => Ending().Match(file.Name.ToLowerInvariant()).Groups[1].Value)
            .OrderBy(kind => kind.Key is "md" or "html" or "pdf" || kind.All(file => About().IsMatch(file.Name)))
            .ThenByDescending(kind => kind.Sum(file => file.Length))
            .ToList();
        FileInfo[] parts = [.. kinds.Take(1).SelectMany(kind => kind).Where(file => !About().IsMatch(file.Name))];
        if (parts.Length == 0)
        {
            throw new InvalidInputException($"The folder '{folder}' holds no data file.");
        }

        if (kinds.SelectMany(kind => kind).Except(parts).Select(NameOf).ToList() is [_, ..] others)
        {
            warn($"In the folder '{folder}', files of other kinds were left out: {Names.List(others)}.");
        }

        return Array.ConvertAll(parts, file => file.FullName);
    }

    /// <summary>The part from its start.</summary>
    /// <param name="owned">What the caller must close, if anything.</param>
    public Stream Open(out Stream? owned)
    {
        owned = given is null ? DataSource.OpenFile(path!) : null;
        var stream = given ?? owned!;
        CanBeReread = stream.CanSeek;
        if (stream.CanSeek)
        {
            stream.Position = origin;
        }

        return stream;
    }

    private static FileSystemInfo FinalTargetOf(string path) =>
        File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target
            ? target
            : new FileInfo(path);

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\.([a-z][a-z0-9]*?)(\.gz)?$")]
    private static partial Regex Ending();

    /// <summary>What describes the data. A table may be called licenses.csv.</summary>
    [GeneratedRegex(
        @"^((readme|licen[cs]e)(?![a-z])[^.]*(\.(md|txt|rst|html))?|(dataset_infos?|state)\.json)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex About();
}
