using System.Reflection;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Functions;

namespace Understudy.EndToEnd.Tests.Deployment;

/// <summary>Where the Functions app was built, with all that Azure would be given.</summary>
internal static class AppOutput
{
    public static string Configuration { get; } =
        typeof(Services).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public static string Folder { get; } =
        Repository.PathOf($"functions/Understudy.Functions/bin/{Configuration}/net{Environment.Version.Major}.0");
}
