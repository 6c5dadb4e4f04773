using System.Text;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Hosting;

public sealed class AzuriteServerTests
{
    [Fact]
    public async Task Stop_AfterDeletions_WipesTheirBytesFromDiskAndKeepsTheRest()
    {
        await using var storage = await Emulator.StartAsync();
        var container = (
            await new BlobServiceClient(storage.ConnectionString).CreateBlobContainerAsync("things")
        ).Value;
        string[] names = ["gone-first", "kept-whole", "gone-between", "kept-in-blocks", "gone-last"];
        foreach (string name in names)
        {
            // A small first transfer makes the client send blocks, which Azurite records in another place.
            var transfer = new StorageTransferOptions
            {
                InitialTransferSize = name == "kept-in-blocks" ? 100 : null,
                MaximumTransferSize = 400,
            };
            await container
                .GetBlobClient(name)
                .UploadAsync(Content(name), new BlobUploadOptions { TransferOptions = transfer });
        }

        await Task.WhenAll(names.Where(name => name[0] == 'g').Select(name => container.DeleteBlobAsync(name)));
        await storage.StopAsync();

        string disk = string.Concat(
            Directory
                .GetFiles(storage.DataDirectory, "*", SearchOption.AllDirectories)
                .Select(file => File.ReadAllText(file, Encoding.Latin1))
        );
        Assert.Contains("<kept-whole>", disk);
        Assert.DoesNotContain("<gone", disk);
        await storage.StartAgainAsync();
        foreach (string name in names.Where(name => name[0] == 'k'))
        {
            Assert.Equal(
                Content(name).ToString(),
                (await container.GetBlobClient(name).DownloadContentAsync()).Value.Content.ToString()
            );
        }
    }

    private static BinaryData Content(string name) =>
        BinaryData.FromString(string.Concat(Enumerable.Repeat($"<{name}>", 100)));
}
