using Understudy.Primitives;

namespace Understudy.Data;

/// <summary>Lists the files under a folder, and says where it could not look.</summary>
internal static class FolderWalk
{
    /// <summary>Ends a loop of links.</summary>
    private const int Deepest = 16;

    private static readonly EnumerationOptions Strictly = new() { IgnoreInaccessible = false };

    /// <summary>Without empty files, and without names that start with a dot or an underscore.</summary>
    public static List<FileInfo> FilesIn(string folder, Action<string> warn)
    {
        var files = new List<FileInfo>();
        var unread = new List<string>();
        Visit(new(folder), 0);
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

        void Visit(DirectoryInfo place, int depth)
        {
            if (depth > Deepest || EntriesOf(place) is not { } entries)
            {
                unread.Add(Path.GetRelativePath(folder, place.FullName));
                return;
            }

            files.AddRange(entries.OfType<FileInfo>());
            foreach (var inner in entries.OfType<DirectoryInfo>())
            {
                Visit(inner, depth + 1);
            }
        }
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
