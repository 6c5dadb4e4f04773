namespace Understudy.LocalHost;

/// <summary>Where each operating system keeps a user's caches and data.</summary>
internal static class UserFolders
{
    public static string Data =>
        Path.Combine(Known(Environment.SpecialFolder.LocalApplicationData), "understudy", "storage");

    public static string Cache => Path.Combine(CacheRoot, "understudy");

    private static string CacheRoot =>
        OperatingSystem.IsWindows() ? Known(Environment.SpecialFolder.LocalApplicationData)
        : OperatingSystem.IsMacOS() ? Path.Combine(Known(Environment.SpecialFolder.UserProfile), "Library", "Caches")
        : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
        : Path.Combine(Known(Environment.SpecialFolder.UserProfile), ".cache");

    private static string Known(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
