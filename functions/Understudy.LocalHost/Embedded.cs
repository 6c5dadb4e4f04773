namespace Understudy.LocalHost;

/// <summary>The files that are built into this assembly, so that an installed tool has them.</summary>
internal static class Embedded
{
    public static Stream Open(string name) =>
        typeof(Embedded).Assembly.GetManifestResourceStream(name)
        ?? throw new FileNotFoundException("No such resource.", name);
}
