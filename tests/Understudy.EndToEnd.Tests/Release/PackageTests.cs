using System.Xml.Linq;
using Understudy.EndToEnd.Tests.Deployment;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Release;

public sealed class PackageTests
{
    [Fact]
    public async Task Pack_Data_TakesOnlyTheCoreOfItsOwnVersion()
    {
        using var folder = new TempFolder();
        await using var pack = new CommandProcess(
            CommandProcess.Dotnet,
            [
                "pack",
                Repository.PathOf("shared/Understudy.Data"),
                "--no-build",
                "--disable-build-servers",
                $"--configuration={AppOutput.Configuration}",
                $"--output={folder.Path}",
                $"-p:NuspecOutputPath={folder.Path}",
            ]
        );
        Assert.True(await pack.ExitAsync() == 0, pack.Log);

        var manifest = XDocument.Load(Directory.GetFiles(folder.Path, "*.nuspec").Single()).Descendants().ToList();
        var version = manifest.Single(element => element.Name.LocalName == "version").Value;
        var core = manifest.Single(element => (string?)element.Attribute("id") == "Understudy.Core");
        Assert.Equal($"[{version}]", (string?)core.Attribute("version"));
    }
}
