using Understudy.Primitives;

namespace Understudy.Data;

/// <summary>Lists the files under a folder, and says where it could not look.</summary>
internal static class FolderWalk
{
    private const int Deepest = 16;

    private static readonly EnumerationOptions Strictly = new() { IgnoreInaccessible = false };

    /// <summary>Without empty files, and without names that start with a dot or an underscore.</summary>
    public static List<FileInfo> FilesIn(string folder, Action<string> warn)
    {
        var files = new List<FileInfo>();
        var unread = new List<string>();
        var visited = new HashSet<string>();
        Visit(new(folder), Resolved(folder), 0);
        if (unread is ["."])
        {
            throw new InvalidInputException($"The folder '{folder}' cannot be read: access is denied.");
        }

        if (unread.Count > 0)
        {
            unread.Sort(StringComparer.Ordinal);
            warn(
                $"In the folder '{folder}', folders that cannot be read or lie over {Deepest} deep were left out: "
                    + $"{Names.List(unread)}."
            );
        }

        return files;

        void Visit(DirectoryInfo place, string resolved, int depth)
        {
            // Links can lead to one folder in several ways, or round in a loop.
            if (!visited.Add(resolved))
            {
                return;
            }

            if (depth > Deepest || EntriesOf(place) is not { } entries)
            {
                unread.Add(Path.GetRelativePath(folder, place.FullName));
                return;
            }

            files.AddRange(entries.OfType<FileInfo>());
            foreach (var inner in entries.OfType<DirectoryInfo>().OrderBy(inner => inner.Name, StringComparer.Ordinal))
            {
                Visit(inner, Resolved(Path.Combine(resolved, inner.Name)), depth + 1);
            }
        }
    }

    private static string Resolved(string folder)
    {
        var named = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var target = named.LinkTarget is null ? named : named.ResolveLinkTarget(returnFinalTarget: true)!;
        return Path.TrimEndingDirectorySeparator(target.FullName);
    }

    /// <summary>Null if access is denied.</summary>
    private static FileSystemInfo[]? EntriesOf(DirectoryInfo folder)
    {
        try
        {
            return
            [
                .. folder
                    .EnumerateFileSystemInfos("*", Strictly)
                    .Where(entry => entry is not ({ Name: ['.' or '_', ..] } or FileInfo { Length: 0 })),
            ];
        }
        catch (UnauthorizedAccessException)
        {
            return null;
        }
    }
}
