namespace Understudy.Data.Tests.Formats;

public class GeoJsonTests
{
    [Theory]
    [InlineData("{'constraint':{'size':3}}")]
    [InlineData("{'constraint':{'size':3},'objective':{'type':'facility-location','metric':'geo'}}")]
    public void Select_Points_PicksOneOfEachGroup(string recipe) =>
        Assert.Equal(
            "abc",
            string.Concat(
                Sample.Fixture("wells.geojson", recipe).Select().Items.Select(pick => pick.Fields["id"][0]).Order()
            )
        );

    [Theory]
    [InlineData("[100,20,350]", 20, 100)]
    [InlineData("[[10,0],[20,2]]", 1, 15)]
    [InlineData("[[[0,0],[10,0],[10,10],[0,10],[0,0]]]", 5, 5)]
    [InlineData("[[[[10,10],[0,10],[0,0],[10,0],[10,10]]],[[[4,4],[6,4],[6,6],[4,6],[4,4]]]]", 5, 5)]
    [InlineData("[[[178,5],[-176,7]]]", 6, -179)]
    public void Read_Geometry_GivesLatitudeThenLongitude(string coordinates, double latitude, double longitude)
    {
        var features = $"{{'type':'Feature','geometry':{{'coordinates':{coordinates}}}}},{{'geometry':null}}";
        var numbers = Sample.Json($"{{'type':'FeatureCollection','bbox':[1,2],'features':[{features}]}}").Numbers();

        Assert.Equal([latitude, longitude], numbers.Select(degrees => Math.Round(degrees, 9)));
    }

    [Fact]
    public void Read_LoneFeatureOfACollectionOfGeometries_IsOnePlace() =>
        Assert.Equal(
            [25, 30],
            Sample
                .Json(
                    "{'type':'Feature','geometry':{'type':'GeometryCollection','geometries':["
                        + "{'bbox':[1,2,3,4],'coordinates':[30,30]},{'geometries':[{'coordinates':[30,20]}]}]}}"
                )
                .Numbers()
        );

    [Fact]
    public void Load_ProjectedPoints_AreComparedInThePlane() =>
        Assert.StartsWith(
            ": euclidean of geometry.latitude",
            Sample
                .Json(
                    "{'type':'Feature','geometry':{'coordinates':[500100,4649776]}}\n"
                        + "{'geometry':{'coordinates':[500200,4649000]}}"
                )
                .Chosen()
        );

    [Fact]
    public void Load_CoordinatesNamedForGeo_WarnsOfTheirOrder()
    {
        var sample = Sample.Fixture(
            "wells.geojson",
            "{'objective':{'type':'log-det','metric':'geo','columns':'geometry.coordinates'}}"
        );

        Assert.Equal([9.89, 19.91], sample.Numbers()[..2]);
        Assert.Contains("give longitude first", sample.Warnings[0]);
    }
}
