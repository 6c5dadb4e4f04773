using Understudy.Storage;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class SettingsTests
{
    // Connecting sends nothing: a token is asked for only by the first request.
    [Fact]
    public void Connect_IdentityBasedSettings_FindsBothEndpoints()
    {
        var settings = new Dictionary<string, string>
        {
            ["AzureWebJobsStorage:accountName"] = "example",
            ["AzureWebJobsStorage:tableServiceUri"] = "https://tables.example/",
        };

        var account = StorageAccount.Connect(settings.GetValueOrDefault);

        Assert.Equal(
            ("example.blob.core.windows.net", "tables.example"),
            (account.Data.Uri.Host, account.Deletions.Uri.Host)
        );
    }

    [Fact]
    public void Connect_NoSetting_NamesTheOnesItTakes() =>
        Assert.Contains(
            "AzureWebJobsStorage__accountName",
            Assert.Throws<InvalidOperationException>(() => StorageAccount.Connect(_ => null)).Message
        );

    [Theory]
    [InlineData("0")]
    [InlineData("many")]
    public void Read_BadNumber_NamesTheSetting(string value) =>
        Assert.Contains(
            "ShardRows",
            Assert
                .Throws<InvalidInputException>(() => ServiceSettings.Read(key => key == "ShardRows" ? value : null))
                .Message
        );
}
